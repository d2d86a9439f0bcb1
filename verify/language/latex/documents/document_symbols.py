"""What a letter stands for in a document: an item, a constant, a word of the language, or a function's value."""

from __future__ import annotations

import re
from dataclasses import replace

from verify.language.latex.documents.document_calls import bracket_ahead, is_call, is_function, is_lone
from verify.language.latex.documents.document_cursor import POWERS, DocumentCursor, is_capital
from verify.language.latex.documents.document_terms import HEADED, SIZE, is_a
from verify.language.latex.documents.document_tokens import SAYING, SET_SIGNS, has, is_wrapped
from verify.language.latex.lexer import Tokens, outermost, split, texts
from verify.language.latex.matrix_words import word
from verify.language.latex.notation import Symbol, Written, spell, written_at
from verify.language.latex.symbols import is_euler, is_transpose, refuse_plain_word
from verify.language.printer import show
from verify.language.tree import ONE, ORDERS, ZERO, Name, Term, children, map_children

_MEASURES = {"rho": "rho", "lambda_max": "lambda_max", "lambda_min": "lambda_min", "sigma_max": "norm"}
_WORDS = {"sigma_min": "sigma_min", "kappa": "cond", "kappa_2": "cond", "cond": "cond", "pinv": "pinv"}
_WORDS |= {"rank": "rank", "Rank": "rank", "rk": "rank", "vec": "vec"}
# These have a meaning that the language lacks, so they are no arbitrary functions.
_NUMERIC = ("Pr", "Prob", "P", "dim", "gcd", "lcm", "dist", "erf", "nnz")
_OPERATORS = (
    *_NUMERIC,
    "sign",
    "sgn",
    "Cov",
    "cov",
    "span",
    "ker",
    "im",
    "range",
    "dom",
    "conv",
    "supp",
    "arg",
)
_VAGUE = ("poly", "polylog", "const", "Re", "Im")
_INCREMENTS = ("d", "delta", "Delta")


def symbol(reader: DocumentCursor) -> Term:
    refuse_plain_word(reader)
    start, written = reader.index, written_at(reader.tokens, reader.index)
    reader.index = written.end
    head = written.head
    if head.text == "e" and is_euler(reader, written):
        return reader.node(head, "exp", reader.read(written.upper, head) if written.upper else ONE)
    for reading in (_order, _measure, _nearest_point, _operator, _constant, _pseudoinverse, _derivative):
        if term := reading(reader, written, start):
            return term
    is_applied = is_call(reader, written)
    if term := reader.attempt(lambda: _value(reader, written) if is_applied else _factor(reader, written)):
        return term
    if is_applied:
        reader.bracketed()
    elif is_transpose(written.upper) and reader.tokens[reader.index - 2].is_sign("^"):
        return reader.raised(reader.piece(reader.tokens[start : reader.index - 2]), written.upper)
    return reader.since(start, "quantity" if is_applied and head.text in ("P", "p") else "opaque")


def _factor(reader: DocumentCursor, written: Written) -> Term:
    term, upper = reader.member(written)
    is_bare = isinstance(term, Name) and term.name in _INCREMENTS and term.name not in reader.notation.numbers
    if is_bare and not upper and reader.next.kind == "name" and not reader.next.gap:
        reader.doubt(
            f"{reader.source(written.head, reader.next)} is read as a product, and may be one symbol"
        )
    if texts(written.marks) == ("'",) and (
        reader.factor_follows() or reader.is_matrix(replace(written, marks=()))
    ):
        reader.doubt("a prime is read as part of a name, and may be a transpose")
    if texts(upper) in (("H",), ("c",)) and is_capital(written.head):
        reader.doubt(f"the superscript {upper[0].text} is read as a power")
    return reader.raised(term, upper) if upper else term


def _value(reader: DocumentCursor, written: Written) -> Term:
    head = written.head
    function, upper = reader.member(written)
    is_inverted = texts(upper) == ("-", "1") and "bold" in head.style and is_capital(head)
    is_inverted &= any("bold" in token.style for token in bracket_ahead(reader)) and bool(written.lower)
    if upper and texts(upper) not in POWERS and not is_transpose(upper) and not is_inverted:
        raise reader.fail("this superscript may be an inverse or an iteration", head)
    args = [reader.plain(part, head) for part in split(reader.bracketed(), ",", ";")]
    term = reader.node(head, "at", function, *args)
    return reader.raised(term, upper) if upper else term


def _is_own(reader: DocumentCursor, written: Written) -> bool:
    """Whether the text has given this letter a meaning of its own."""
    notation, letter = reader.notation, reader.letter(written).name
    kinds = (notation.known, notation.numbers, notation.functions, notation.vectors, reader.bound)
    return any(letter in kind for kind in kinds) or (written.head.text == "pi" and "pi" in notation.known)


def _order(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    head = written.head
    if head.text not in ORDERS or not reader.next.is_sign("(", "["):
        return None
    if head.text != "O" and (_is_own(reader, written) or "bold" in head.style):
        return None
    notation, letter, inner = reader.notation, reader.letter(written).name, bracket_ahead(reader)
    arrays = {"I", *notation.matrices, *notation.vectors}
    is_factor = letter in notation.matrices and arrays & reader.letters(inner) and not has(inner, "‖")
    if (is_factor or letter in notation.numbers) and head.style not in ("cal", "scr"):
        return None
    if head.accents or written.end > start + 1:
        raise reader.fail(r"only a plain O, o, \Omega or \Theta can be read as an order", head)
    return reader.node(head, head.text, reader.read(reader.bracketed(), head))


def _measure(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    r"""\lambda_{\max}(A), \kappa(A) and the like. Authors number eigenvalues from either end."""
    head, inner = written.head, bracket_ahead(reader)
    spelling = "_".join(filter(None, [head.text, spell(written.lower)]))
    is_numbered = head.text in ("lambda", "sigma") and bool(written.lower)
    if not (spelling in _MEASURES or spelling in _WORDS or is_numbered) or "bold" in head.style:
        return None
    if head.accents or written.marks or has(inner, ",") or not any(map(is_capital, inner)):
        return None
    if head.style != "rm" and not _is_measured(reader, written, inner):
        return None
    is_known = spelling in _MEASURES or spelling in _WORDS
    if not is_known or (written.upper and written.upper[0].is_sign("(")):
        reader.bracketed()
        return reader.since(start, "quantity")
    matrix = reader.read(reader.bracketed(), head)
    if spelling in _MEASURES:
        term = reader.node(head, _MEASURES[spelling], matrix)
    else:
        term = word(reader, head, _WORDS[spelling], matrix)
    return reader.raised(term, written.upper) if written.upper else term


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
    if not (is_projection or head.text in ("prox", "Prox")) or not lower or not bracket_ahead(reader):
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
    """The function and the step in `f`, `t f`, `t, f` or `f/L`."""
    for start, token in reversed([*outermost(lower)]):
        written = written_at(lower, start)
        is_named = token.text in ("r", "R") and token.text not in reader.notation.numbers
        if token.kind != "name" or not (is_function(reader, written) or is_named):
            continue
        before, after = lower[:start], lower[written.end :]
        function = reader.named(lower[start : written.end])
        if (
            not function
            or has(lower, "+", "-")
            or (after and not (after[0].is_sign("/") and is_lone(after[1:])))
        ):
            return None
        before = before[:-1] if before and before[-1].is_sign("·", ",") else before
        step = reader.read(before, token) if before else ONE
        return [function, step / reader.read(after[1:], token) if after else step]
    return None


def _operator(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    """A probability, an indicator, a Jacobian, or a word that the language lacks."""
    head, following = written.head, reader.next
    is_word = head.style == "rm" or head.text == "Pr"
    is_bracketed = following.is_sign("(", "[", r"\{")
    if is_word and head.text in _VAGUE or (head.text, head.style) == ("d", "rm"):
        raise reader.fail(f"{reader.source(head)} cannot be read here", head)
    if (
        head.style == "bb"
        or (is_word and head.text in _OPERATORS)
        or (head.text == "P" and following.text == r"\{")
    ):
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
            return word(reader, head, _WORDS[head.text], _one_factor(reader))
        if not _is_own(reader, written):
            raise reader.fail(f"is {head.text} a function or a factor here?", head)
    if head.text in ("D", "J") and following.kind == "name" and not _is_own(reader, written):
        function = written_at(reader.tokens, reader.index)
        if is_function(reader, function) and reader.tokens[function.end].is_sign("("):
            reader.index = function.end
            reader.bracketed()
            if reader.next.is_sign("["):
                reader.bracketed()
            return reader.since(start)
    return None


def _one_factor(reader: DocumentCursor) -> Term:
    operand = reader.signed()
    if reader.factor_follows() and reader.next.style != "rm":
        raise reader.fail("it is not clear how far this operator reaches: add brackets")
    return operand


def _constant(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    head, lower, inner = written.head, written.lower, bracket_ahead(reader)
    if head.text not in ("pi", "I", "Id", "delta") or head.accents or written.marks:
        return None
    if _is_own(reader, written) or is_lone(inner) or has(inner, ",", ";", "|", r"\mid", *SAYING):
        return None
    term, indices = None, [token for token in lower if not token.is_sign(",")]
    if head.text == "pi" and not (
        head.style or lower or written.upper[:1] and written.upper[0].text in "(kt"
    ):
        term = reader.node(head, "pi")
    elif head.text == "delta" and not head.style and len(indices) == 2 and {*texts(indices)} <= {*"ijklmn"}:
        term = reader.node(head, "delta", *(reader.read([index], head) for index in indices))
    elif head.text in ("I", "Id") and head.style in ("", "bold", "rm", "bb"):
        if lower and (
            lower[0].text in (*"01ijt", *reader.bound) or has(lower, *SAYING) or reader.is_word(lower)
        ):
            return None
        sizes = reader.attempt(lambda: {size_of(reader, part) for part in split(lower, "×") if lower})
        term = reader.node(head, "I", *sizes) if sizes is not None and len(sizes) < 2 else None
    return reader.raised(term, written.upper) if term and written.upper else term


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
    if not is_set(reader, tokens):
        return _in_names(reader.read(tokens, tokens[0]))
    return _in_names(cardinality(reader, tokens))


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
    if (
        not member or len(children(member[0])) > 2
    ):  # with two indices, it may be an entry of the pseudoinverse
        return None
    term = word(reader, script[0], "pinv", member[0])
    if len(bracket_ahead(reader)) and (is_lone(bracket_ahead(reader)) or has(bracket_ahead(reader), ",")):
        reader.bracketed()
        return reader.since(start)
    if rest and rest[0].is_sign("/"):
        return reader.node(rest[0], "^", term, ONE / 2)
    return reader.raised(term, rest) if rest else term


def _derivative(reader: DocumentCursor, written: Written, start: int) -> Term | None:
    """f'(x) and f''(x)."""
    marks, inner = texts(written.marks), bracket_ahead(reader)
    bare = replace(written, marks=())
    if marks not in (("'",), ("'", "'")) or written.upper or not inner or not is_function(reader, bare):
        return None
    if has(inner, ",", ";") or reader.letter(written).name in reader.notation.functions:
        return None
    op = "grad_at" if len(marks) == 1 else "hessian_at"
    return reader.node(
        written.head, op, reader.member(bare)[0], reader.read(reader.bracketed(), written.head)
    )


def constant_vector(reader: DocumentCursor) -> Term:
    """A bold 0 or 1, which may be an indicator."""
    start, token = reader.index, reader.next
    if token.style not in ("bold", "bb") or token.text not in "01":
        raise reader.fail(f"{reader.source(token)} cannot be read: only a bold 0 or 1 can")
    reader.index += 1
    lower, upper = reader.scripts()
    inner = bracket_ahead(reader)
    if reader.next.is_sign(r"\{") or is_lone(inner) or has(inner, *SAYING) or (inner and token.style == "bb"):
        reader.bracketed()
        return reader.since(start, "quantity")
    is_size = all(part.kind == "digit" or part.text in "nmdpN+-×," for part in lower)
    if token.text == "1" and (not is_size or {*texts(lower)} & {*reader.bound}):
        if not (region := reader.named(lower)):
            return reader.since(start, "quantity" if has(lower, *SAYING) else "opaque")
        one = Name(reader.notation.register("one", Symbol(("1",), "one", bold=True)), position=token.position)
        term = reader.node(token, "item", one, region)
    else:
        sizes = [size_of(reader, part) for part in split(lower, "×", ",")] if lower else []
        if len(sizes) > 2:
            raise reader.fail("a matrix has two sizes", token)
        shape = [*(sizes or [Name("?")]), ONE][:2]
        is_zero = token.text == "0" and len(sizes) < 2
        term = ZERO if is_zero else reader.node(token, "ones" if token.text == "1" else "zeros", *shape)
    return reader.raised(term, upper) if upper else term
