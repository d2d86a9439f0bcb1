"""What a letter stands for in a document: an item, a constant, a word of the language, or a function's value."""

from __future__ import annotations

import re
from dataclasses import replace

from verify.language.latex import symbols
from verify.language.latex.documents.document_calls import is_call
from verify.language.latex.documents.document_cursor import POWERS, DocumentCursor
from verify.language.latex.documents.document_terms import HEADED, SIZE
from verify.language.latex.documents.document_tokens import SAYING, SET_SIGNS, is_capital, is_lone
from verify.language.latex.lexer import Tokens, has, is_wrapped, outermost, split, texts
from verify.language.latex.notation import Symbol, Written, is_transpose, spell, written_at
from verify.language.latex.unknown_terms import step_in
from verify.language.latex.vocabulary import MATRIX_LETTERS, MATRIX_OPERATORS, MEASURES
from verify.language.printer import show
from verify.language.term_parts import is_a
from verify.language.tree import ONE, ORDERS, Name, Term, children, map_children

_WORDS = MATRIX_OPERATORS | MATRIX_LETTERS
# These have a meaning that the language lacks, so they are no arbitrary functions.
_NUMERIC = ("Pr", "Prob", "P", "dim", "gcd", "lcm", "dist", "erf", "nnz")
_SETS = ("span", "ker", "im", "range", "dom", "conv", "supp")
_OPERATORS = (*_NUMERIC, *_SETS, "sign", "sgn", "Cov", "cov", "arg")
_VAGUE = ("poly", "polylog", "const", "Re", "Im")
_INCREMENTS = ("d", "delta", "Delta")


def symbol(reader: DocumentCursor) -> Term:
    symbols.refuse_plain_word(reader)
    start, written = reader.index, written_at(reader.tokens, reader.index)
    reader.index = written.end
    head = written.head
    if _is_order(reader, written):
        return symbols.order(reader, written)
    if term := symbols.exponential(reader, written):
        return term
    for reading in (_measure, _nearest_point, _operator, _constant, _pseudoinverse, _derivative):
        if term := reading(reader, written, start):
            return term
    is_applied = is_call(reader, written)
    if term := reader.attempt(lambda: _value(reader, written) if is_applied else _factor(reader, written)):
        return term
    if is_applied:
        return reader.through_bracket(start, "quantity" if head.text in ("P", "p") else "opaque")
    if is_transpose(written.upper) and reader.tokens[reader.index - 2].is_sign("^"):
        return reader.raised(reader.piece(reader.tokens[start : reader.index - 2]), written.upper)
    return reader.since(start)


def _factor(reader: DocumentCursor, written: Written) -> Term:
    term, upper = reader.member(written)
    is_bare = isinstance(term, Name) and term.name in _INCREMENTS and term.name not in reader.notation.numbers
    if is_bare and not upper and reader.next.kind == "name" and not reader.next.gap:
        both = reader.source(written.head, reader.next)
        reader.doubt(f"{both} is read as a product, and may be one symbol")
    if texts(written.marks) == ("'",) and (reader.factor_follows() or reader.is_matrix(written.unmarked)):
        reader.doubt("a prime is read as part of a name, and may be a transpose")
    if texts(upper) in (("H",), ("c",)) and is_capital(written.head):
        reader.doubt(f"the superscript {upper[0].text} is read as a power")
    return reader.raised(term, upper)


def _value(reader: DocumentCursor, written: Written) -> Term:
    head = written.head
    function, upper = reader.member(written)
    is_inverted = texts(upper) == ("-", "1") and "bold" in head.style and is_capital(head)
    is_inverted &= any("bold" in token.style for token in reader.bracket_ahead()) and bool(written.lower)
    if upper and texts(upper) not in POWERS and not is_transpose(upper) and not is_inverted:
        raise reader.fail("this superscript may be an inverse or an iteration", head)
    args = [reader.plain(part, head) for part in split(reader.bracketed(), ",", ";")]
    return reader.raised(reader.node(head, "at", function, *args), upper)


def _is_own(reader: DocumentCursor, written: Written) -> bool:
    """Whether the text has given this letter a meaning of its own."""
    notation, letter = reader.notation, reader.letter(written).name
    kinds = (notation.known, notation.numbers, notation.functions, notation.vectors, reader.bound)
    return any(letter in kind for kind in kinds) or (written.head.text == "pi" and "pi" in notation.known)


def _is_order(reader: DocumentCursor, written: Written) -> bool:
    head = written.head
    if head.text not in ORDERS or not reader.next.is_sign("(", "["):
        return False
    if head.text != "O" and (_is_own(reader, written) or "bold" in head.style):
        return False
    notation, letter, inner = reader.notation, reader.letter(written).name, reader.bracket_ahead()
    arrays = {"I", *notation.matrices, *notation.vectors}
    is_factor = letter in notation.matrices and arrays & reader.letters(inner) and not has(inner, "‖")
    return head.style in ("cal", "scr") or not (is_factor or letter in notation.numbers)


def _measure(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    r"""\lambda_{\max}(A), \kappa(A) and the like. Authors number eigenvalues from either end."""
    head, inner = written.head, reader.bracket_ahead()
    spelling = "_".join(filter(None, [head.text, spell(written.lower)]))
    is_numbered = head.text in ("lambda", "sigma") and bool(written.lower)
    is_known = spelling in MEASURES or spelling in _WORDS
    if not (is_known or is_numbered) or "bold" in head.style:
        return None
    if head.accents or written.marks or has(inner, ",") or not any(map(is_capital, inner)):
        return None
    if head.style != "rm" and not _is_measured(reader, written, inner):
        return None
    if not is_known or (written.upper and written.upper[0].is_sign("(")):
        return reader.through_bracket(start, "quantity")
    matrix = reader.read(reader.bracketed(), head)
    if spelling in MEASURES:
        return reader.raised(reader.node(head, MEASURES[spelling], matrix), written.upper)
    return reader.raised(reader.word(head, _WORDS[spelling], matrix), written.upper)


def _is_measured(reader: DocumentCursor, written: Written, inner: Tokens) -> bool:
    r"""\rho(A) is a spectral radius, where \rho(Ax - b) is a product."""
    notation, letter, letters = reader.notation, reader.letter(written).name, reader.letters(inner)
    if letter in notation.functions or letters <= notation.numbers or inner[0].style == "cal":
        return False
    if is_lone(inner) or spell(written.lower) in ("min", "max"):
        return True
    is_value = letter in notation.numbers or written.signature in notation.values
    has_small = any(name[0].islower() for name in letters - notation.numbers)
    if letters & notation.vectors or (is_value and (has_small or has(inner, "+", "-"))):
        return False
    return reader.has_matrix(inner) or "I" in texts(inner) or not (is_value or has_small)


def _nearest_point(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    head, lower = written.head, written.lower
    is_projection = head.text in ("proj", "Proj") or (head.text == "Pi" and not reader.is_matrix(written))
    if not (is_projection or head.text in ("prox", "Prox")) or not lower or not reader.bracket_ahead():
        return None
    if head.text == "Pi" and not is_capital(lower[0]):
        return None
    if is_projection:
        region = reader.named(lower) if is_capital(lower[0]) else None
        parameters = [region] if region else None
    else:
        parameters = reader.attempt(lambda: _scaled_function(reader, lower))
    inner = reader.bracketed()
    if not parameters or written.upper or written.marks or head.accents or has(inner, ",", ";"):
        return reader.since(start)
    return reader.node(head, "proj_at" if is_projection else "prox_at", *parameters, reader.read(inner, head))


def _scaled_function(reader: DocumentCursor, lower: Tokens) -> list[Term] | None:
    """The function and the step of a prox."""
    for start, token in reversed([*outermost(lower)]):
        written = written_at(lower, start)
        is_named = token.text in ("r", "R") and token.text not in reader.notation.numbers
        if token.kind == "name" and (reader.is_function(written) or is_named):
            function, divisor = reader.named(lower[start : written.end]), lower[written.end + 1 :]
            step = function and (not divisor or is_lone(divisor)) and step_in(reader, lower, start)
            return [function, step] if function and step else None
    return None


def _operator(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    """A probability, an indicator, a Jacobian, or a word that the language lacks."""
    head, following = written.head, reader.next
    is_word = head.style == "rm" or head.text == "Pr"
    is_bracketed = following.is_sign("(", "[", r"\{")
    if is_word and head.text in _VAGUE or (head.text, head.style) == ("d", "rm"):
        raise reader.fail(f"{reader.source(head)} cannot be read here", head)
    is_probability = head.text == "P" and following.text == r"\{"
    if head.style == "bb" or is_probability or (is_word and head.text in _OPERATORS):
        if is_bracketed:
            reader.bracketed()
        elif is_word and head.text != "P" and reader.factor_follows():
            _one_factor(reader)
        elif head.style == "bb" and head.text == "I":
            return None
        elif head.style == "bb" and (head.text in "PE" or reader.factor_follows()):
            raise reader.fail(f"{reader.source(head)} cannot be read: it is a set or an operator", head)
        return reader.since(start, "quantity" if head.text in (*_NUMERIC, "I") and is_bracketed else "opaque")
    if is_word and head.text[1:] and head.text.islower() and following.kind == "name":
        if head.text in _WORDS:
            return reader.word(head, _WORDS[head.text], _one_factor(reader))
        if not _is_own(reader, written):
            raise reader.fail(f"is {head.text} a function or a factor here?", head)
    if head.text in ("D", "J") and following.kind == "name" and not _is_own(reader, written):
        function = written_at(reader.tokens, reader.index)
        if reader.is_function(function) and reader.tokens[function.end].is_sign("("):
            reader.index = function.end
            reader.bracketed()
            return reader.through_bracket(start) if reader.next.is_sign("[") else reader.since(start)
    return None


def _one_factor(reader: DocumentCursor) -> Term:
    operand = reader.signed()
    if reader.factor_follows() and reader.next.style != "rm":
        raise reader.fail("it is not clear how far this operator reaches: add brackets")
    return operand


def _constant(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    head, lower, inner = written.head, written.lower, reader.bracket_ahead()
    if head.text not in ("pi", "I", "Id", "delta") or head.accents or written.marks:
        return None
    if _is_own(reader, written) or is_lone(inner) or has(inner, ",", ";", "|", r"\mid", *SAYING):
        return None
    term, indices = None, [token for token in lower if not token.is_sign(",")]
    is_counted = bool(written.upper) and written.upper[0].text in "(kt"
    if head.text == "pi" and not (head.style or lower or is_counted):
        term = reader.node(head, "pi")
    elif head.text == "delta" and not head.style and len(indices) == 2 and {*texts(indices)} <= {*"ijklmn"}:
        term = reader.node(head, "delta", *(reader.read([index], head) for index in indices))
    elif head.text in ("I", "Id") and head.style in ("", "bold", "rm", "bb"):
        is_indexed = bool(lower) and lower[0].text in (*"01ijt", *reader.bound)
        if is_indexed or has(lower, *SAYING) or reader.is_word(lower):
            return None
        sizes = reader.attempt(lambda: {size_of(reader, part) for part in split(lower, "×") if lower})
        term = reader.node(head, "I", *sizes) if sizes is not None and len(sizes) < 2 else None
    return term and reader.raised(term, written.upper)


def is_set(reader: DocumentCursor, tokens: Tokens) -> bool:
    if has(tokens, *SET_SIGNS) or is_wrapped(tokens, r"\{"):
        return True
    if not tokens or not is_capital(tokens[0]) or "bold" in tokens[0].style:
        return False
    written = written_at(tokens, 0)
    is_whole = written.end == len(tokens) or is_wrapped(tokens[written.end :], "(")
    is_usual = tokens[0].style in ("cal", "scr") or tokens[0].text in (*"VESUC", "Omega")
    others = reader.notation.numbers | reader.notation.functions
    return is_whole and is_usual and reader.letter(written).name not in others


def size_of(reader: DocumentCursor, tokens: Tokens) -> Term:
    """The n of R^n. For R^V it is |V|. Either is in plain names, as sizes are in the language."""
    if not tokens:
        raise reader.fail("a size is missing")
    size = cardinality(reader, tokens) if is_set(reader, tokens) else reader.read(tokens, tokens[0])
    return _in_names(size)


def cardinality(reader: DocumentCursor, tokens: Tokens) -> Term:
    if isinstance(named := reader.named(tokens), Name):
        label = reader.notation.register(SIZE + named.name, Symbol((SIZE, named.name), SIZE))
        return reader.node(tokens[0], "quantity", Name(label), named)
    bar = replace(tokens[0], kind="sign", text="|", style="", accents=())
    return reader.piece([bar, *tokens, bar], "quantity")


def _in_names(size: Term) -> Term:
    if is_a(size, "quantity", "opaque"):
        return children(size)[0]
    if is_a(size, *HEADED):
        return Name(re.sub(r"\W+", "_", "_".join(show(_in_names(part)) for part in children(size))))
    return map_children(size, _in_names)


def _pseudoinverse(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    script = written.upper or written.marks
    if not script or not script[0].is_sign("+", "†") or (written.upper and written.marks):
        return None
    bare, rest = replace(written, marks=(), upper=()), script[1:]
    if not (texts(rest) in ((), ("/", "2")) or is_transpose(rest)) or not reader.is_matrix(bare):
        return None
    member = reader.attempt(lambda: reader.member(bare))
    if not member or len(children(member[0])) > 2:  # with two indices, the entry may be taken last
        return None
    term = reader.word(script[0], "pinv", member[0])
    if is_lone(inner := reader.bracket_ahead()) or has(inner, ","):
        return reader.through_bracket(start)
    if rest and rest[0].is_sign("/"):
        return reader.node(rest[0], "^", term, ONE / 2)
    return reader.raised(term, rest)


def _derivative(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    """f'(x) and f''(x)."""
    op = {"'": "grad_at", "''": "hessian_at"}.get("".join(texts(written.marks)))
    head, bare, inner = written.head, written.unmarked, reader.bracket_ahead()
    if not op or written.upper or not inner or not reader.is_function(bare):
        return None
    if has(inner, ",", ";") or reader.letter(written).name in reader.notation.functions:
        return None
    return reader.node(head, op, reader.member(bare)[0], reader.read(reader.bracketed(), head))


def constant_vector(reader: DocumentCursor) -> Term:
    """A bold 0 or 1, which may be an indicator."""
    start, token = reader.index, reader.next
    lower, upper = symbols.constant_scripts(reader)
    inner = reader.bracket_ahead()
    if reader.next.is_sign(r"\{") or is_lone(inner) or has(inner, *SAYING) or (inner and token.style == "bb"):
        return reader.through_bracket(start, "quantity")
    is_size = all(part.kind == "digit" or part.text in "nmdpN+-×," for part in lower)
    if token.text == "1" and (not is_size or {*texts(lower)} & {*reader.bound}):
        if not (region := reader.named(lower)):
            return reader.since(start, "quantity" if has(lower, *SAYING) else "opaque")
        one = Name(reader.notation.register("one", Symbol(("1",), "one", bold=True)), position=token.position)
        return reader.raised(reader.node(token, "item", one, region), upper)
    sizes = [size_of(reader, part) for part in split(lower, "×", ",")] if lower else []
    if len(sizes) > 2:
        raise reader.fail("a matrix has two sizes", token)
    return reader.raised(symbols.filled(reader, token, sizes or [Name("?")]), upper)
