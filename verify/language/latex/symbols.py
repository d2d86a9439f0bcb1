"""What a letter with its scripts stands for: a name, an entry, a constant, or the value of a function."""

from __future__ import annotations

import re

from verify.language.latex.cursor import Cursor
from verify.language.latex.lexer import Token, Tokens, has, is_wrapped, split, texts, word_at
from verify.language.latex.notation import Symbol, Written, is_symbol, is_transpose, written_at
from verify.language.latex.vocabulary import (
    CONNECTIVES,
    FUNCTIONS,
    MATRIX_LETTERS,
    MATRIX_OPERATORS,
    MEASURES,
)
from verify.language.term_parts import applications
from verify.language.tree import ONE, ORDERS, ZERO, Name, Term

_OPERATORS = MATRIX_OPERATORS | {"Vec": "vec"}
_LETTERS = MATRIX_LETTERS | {"Gamma": "gamma"}
_PLAIN_WORDS = {*FUNCTIONS, "sqrt", "abs", "norm", "sum", "prod", "lim", "pi", "for", "and"} - {"tr"}
_PLAIN_WORDS |= {word for word in CONNECTIVES if len(word) > 2} | {"or", "if", "not", "implies"}
_OTHER_FUNCTIONS = re.compile(r"sgn|sign|erfc?|adj|Re|Im|lg|(?:sec|csc)h|a(?:rc?)?(?:sin|cos|tan|cot|sec)h?")


def unknown_length(count: int) -> str:
    """Stands for the length of an all-ones vector until it is found; no user can type this name."""
    return f"?{count}"


def _length_to_find(reader: Cursor, token: Token) -> Term:
    reader.unsized.append(token)
    return Name(unknown_length(len(reader.unsized) - 1))


def constant_vector(reader: Cursor) -> Term:
    token = reader.next
    is_indicator = token.style == "bb" and reader.after_next.is_sign("_", "(", "[", r"\{")
    lower, upper = constant_scripts(reader, is_refused=is_indicator)
    sizes = reader.read_each(split(lower, "×", ","), token) if lower else []
    if len(sizes) > 2:
        raise reader.fail("a matrix has two sizes", lower[0])
    if token.text == "1" and not sizes:
        sizes = [_length_to_find(reader, token)]
    return reader.raised(filled(reader, token, sizes), upper)


def constant_scripts(reader: Cursor, *, is_refused: bool = False) -> tuple[Tokens, Tokens]:
    """Pass over a bold 0 or 1."""
    token = reader.next
    if is_refused or token.style not in ("bold", "bb") or token.text not in "01":
        raise reader.fail(f"{reader.source(token)} cannot be read: only a bold 0 or 1 can")
    return reader.scripted()[1:]


def filled(reader: Cursor, digit: Token, sizes: list[Term]) -> Term:
    if digit.text == "0" and len(sizes) < 2:
        return ZERO
    return reader.node(digit, "ones" if digit.text == "1" else "zeros", *[*sizes, ONE][:2])


def _indices(reader: Cursor, lower: Tokens, count: int) -> list[Term] | None:
    """A subscript as so many indices: `ij` and `i,j+1` are two."""
    parts = split(lower, ",")
    if count == 2 and len(parts) == 1 and len(lower) == 2 and {t.kind for t in lower} <= {"name", "digit"}:
        parts = [lower[:1], lower[1:]]
    return reader.read_each(parts, lower[0]) if len(parts) == count and not is_label(lower) else None


def is_label(script: Tokens) -> bool:
    return any(token.style == "rm" or token.kind in ("text", "function") for token in script)


def _line_of(reader: Cursor, matrix: Term, lower: Tokens) -> Term | None:
    """The row A_{i,:} or the column A_{:,j}."""
    parts = split(lower, ",")
    if len(parts) == 1 and len(lower) == 2:
        parts = [lower[:1], lower[1:]]
    free = [texts(part) in ((":",), ("·",)) for part in parts]
    if sorted(free) != [False, True]:
        return None
    index = reader.read(parts[free.index(False)], lower[0])
    return reader.node(lower[0], "column of" if free[0] else "row of", matrix, index)


def entry(reader: Cursor, matrix: Term, lower: Tokens) -> Term:
    shape = reader.notation.shape(matrix)
    if shape and (line := _line_of(reader, matrix, lower)):
        return line
    found = _indices(reader, lower, 1 if ONE in shape else 2) if shape else None
    if not found:
        cause = "this subscript is no entry: a declared vector takes one index, and a declared matrix two"
        raise reader.fail(cause, lower[0])
    return reader.node(lower[0], "entry", matrix, *found)


def symbol(reader: Cursor) -> Term:
    refuse_plain_word(reader)
    written = _with_iteration(reader, written_at(reader.tokens, reader.index))
    reader.index = written.end
    reader.refuse_second_script()
    _refuse_bare_minus(reader, written)
    if reader.has_orders and written.head.text in ORDERS and reader.next.is_sign("(", "["):
        return order(reader, written)
    if term := exponential(reader, written) or _word(reader, written) or _marked_matrix(reader, written):
        return term
    term = _unit(reader, written)
    if not term and reader.next.is_sign("(", "[") and (value := _application(reader, written)):
        return value
    _refuse_operator(reader, written)
    term = term or _constant(reader, written) or _entry(reader, written) or _name(reader, written)
    return reader.raised(term, written.upper)


def order(reader: Cursor, written: Written) -> Term:
    """The reader stands after `written`, as it does for the readings below."""
    head = written.head
    if head.accents or written.lower or written.upper or written.marks:
        raise reader.fail(r"only a plain O, o, \Omega or \Theta can be read as an order", head)
    return reader.node(head, head.text, reader.read(reader.bracketed(), head))


def exponential(reader: Cursor, written: Written) -> Term | None:
    if not _is_euler(reader, written):
        return None
    exponent = reader.read(written.upper, written.head) if written.upper else ONE
    return reader.node(written.head, "exp", exponent)


def _word(reader: Cursor, written: Written) -> Term | None:
    r"""A word of the language, where nothing else explains the symbol: \kappa(A), \Gamma(x), rank A."""
    notation, head = reader.notation, written.head
    spelling = notation.spelling(written)
    name = _OPERATORS.get(spelling) or _LETTERS.get(spelling)
    if not name or spelling in (*notation.known, *reader.bound) or "bold" in head.style or notation.declaring:
        return None
    following = written_at(reader.tokens, reader.index).unmarked
    if reader.next.is_sign("(", "["):
        if spelling in _LETTERS and written.signature in notation.values:
            return None
        inner = reader.read(reader.bracketed(), head)
        if spelling.startswith("kappa") and not notation.shape(inner):
            raise reader.fail(r"\kappa(…) is read of a declared matrix; for a product write \cdot", head)
    elif spelling in _OPERATORS and reader.next.kind == "name" and notation.shape(notation.name(following)):
        inner = reader.signed()
        if reader.factor_follows() and reader.next.text not in _OPERATORS:
            raise reader.fail(f"it is not clear how far the argument of {spelling} reaches: add brackets")
    else:
        return None
    if written.upper and written.upper[0].text in ("-", "("):
        raise reader.fail("this superscript may be an inverse: put it after the bracket", head)
    return reader.raised(reader.word(head, name, inner), written.upper)


def pseudoinverse(reader: Cursor, base: Term, marks: Tokens) -> Term | None:
    """Not of a vector, whose x^+ is the next iterate and whose dagger is a transpose."""
    if texts(marks) not in (("†",), ("+",)) or ONE in (reader.notation.shape(base) or (ONE,)):
        return None
    return reader.word(marks[0], "pinv", base)


def _marked_matrix(reader: Cursor, written: Written) -> Term | None:
    notation = reader.notation
    if written.upper or notation.declaring or notation.spelling(written) in notation.known:
        return None
    return pseudoinverse(reader, notation.name(written.unmarked), written.marks)


def may_be_unit(written: Written) -> bool:
    return written.head.text == "e" and bool(written.lower) and not (written.head.accents or written.marks)


def _unit(reader: Cursor, written: Written) -> Term | None:
    notation, head = reader.notation, written.head
    if not (reader.has_units and may_be_unit(written)) or {"e", notation.spelling(written)} & notation.known:
        return None
    size = sizes[0] if len(sizes := notation.sizes()) == 1 else _length_to_find(reader, head)
    return reader.word(head, "unit", size, reader.read(written.lower, head))


def refuse_plain_word(reader: Cursor) -> None:
    """`sin x` without its backslash would be s·i·n·x."""
    token, text = reader.next, reader.text
    before = reader.tokens[reader.index - 1]
    if token.style or (before.kind == "name" and before.end == token.position):
        return
    typed = word_at(text, token.position)
    if typed in _PLAIN_WORDS or typed in reader.notation.known or text.startswith("tr(", token.position):
        raise reader.fail(
            f"in LaTeX {typed} is a product of letters: write \\{typed} or \\mathrm{{{typed}}}, or space them"
        )


def _refuse_bare_minus(reader: Cursor, written: Written) -> None:
    """To TeX, x^-1 is the name x⁻ times 1."""
    for last in written.marks[-1:]:
        if last.is_sign("-") and last.end == reader.next.position and reader.factor_follows():
            raise reader.fail("an exponent with a sign needs braces, as in x^{-1}", last)


def _refuse_operator(reader: Cursor, written: Written) -> None:
    r"""\operatorname{sgn} x is no product."""
    head = written.head
    if head.style != "rm" or reader.notation.spelling(written) in reader.notation.known:
        return
    is_operator = reader.text.startswith(r"\operatorname", head.position) and head.text not in ("I", "Id")
    if (is_operator or _OTHER_FUNCTIONS.fullmatch(head.text)) and reader.factor_follows():
        raise reader.fail(f"the function {head.text} cannot be read; for a product write \\cdot", head)


def _with_iteration(reader: Cursor, written: Written) -> Written:
    """Take a superscript into the name if it counts iterations: x^{(k)}, or x^k for a vector."""
    upper, notation = written.upper, reader.notation
    if not upper or is_transpose(upper) or _is_euler(reader, written):
        return written
    counted = written.counted
    stem = notation.stem(written.head)
    shape = notation.shape(Name(notation.as_given(stem)))
    is_vector = shape is not None and ONE in shape and not written.lower
    is_vector |= notation.declaring == "name" or notation.spelling(counted) in notation.known
    if is_wrapped(upper, "("):
        if is_vector or notation.declaring:
            return counted
        cause = f"a power or a label? Drop the brackets, or give '{notation.spelling(counted)} real'"
        raise reader.fail(cause, upper[0])
    is_power = texts(upper) in (("2",), ("3",), ("4",)) or upper[0].is_sign("-")
    return counted if is_vector and not is_power else written


def _is_euler(reader: Cursor, written: Written) -> bool:
    head = written.head
    if head.text != "e" or written.lower or written.marks or head.accents or head.style not in ("", "rm"):
        return False
    is_free = reader.notation.euler and "e" not in reader.bound
    return head.style == "rm" or (is_free and "⊤" not in texts(written.upper))


def _constant(reader: Cursor, written: Written) -> Term | None:
    head, lower, notation = written.head, written.lower, reader.notation
    if head.accents or written.marks or notation.spelling(written) in notation.known:
        return None
    if head.text == "pi" and not head.style and not lower:
        return reader.node(head, "pi")
    if head.text in ("I", "Id") and head.style in ("", "bold", "rm", "bb"):
        sizes = reader.read_each(split(lower, "×"), head) if lower else []
        if len(set(sizes)) > 1:
            raise reader.fail("an identity matrix is square", head)
        return reader.node(head, "I", *sizes[:1])
    kronecker = head.text == "delta" and not head.style and not all(t.kind == "digit" for t in lower)
    if kronecker and (pair := _indices(reader, lower, 2)):
        return reader.node(head, "delta", *pair)
    if head.text == "d" and head.style == "rm":
        raise reader.fail(r"a differential is read only in \frac{d}{dx} and after \int_a^b", head)
    return None


def _entry(reader: Cursor, written: Written) -> Term | None:
    notation, head = reader.notation, written.head
    if not written.lower or notation.spelling(written) in notation.known:
        return None
    whole = notation.name(written.whole)
    shape = notation.shape(whole)
    if "bold" in head.style and shape and ONE in shape:
        return None  # a bold letter with an index is another vector, not an entry
    if shape and (line := _line_of(reader, whole, written.lower)):
        return line
    if not shape or not (found := _indices(reader, written.lower, 1 if ONE in shape else 2)):
        return None
    if written.upper and ONE not in shape and (is_transpose(written.upper) or written.upper[0].is_sign("-")):
        raise reader.fail("an entry of a power, or a power of an entry? Add brackets", head)
    return reader.node(head, "entry", whole, *found)


def _name(reader: Cursor, written: Written) -> Term:
    notation, head = reader.notation, written.head
    stem = notation.as_given(notation.stem(head))
    spelling = notation.spelling(written)
    name = notation.register(spelling, Symbol(written.signature, stem, "bold" in head.style))
    scripts = [*written.lower, *written.marks]
    if name not in notation.scope.definitions:
        _refuse_bound(reader, scripts, head)
    if head.style.endswith("bb"):
        advice = "; an expectation needs a given such as 'X random'" * (head.text == "E")
        raise reader.fail(f"{reader.source(head)} cannot be read: it is a set or an operator{advice}", head)
    if notation.declaring or name in notation.known or name in reader.bound:
        return Name(name, position=head.position)
    _refuse_other_index(reader, written, name)
    if notation.shape(Name(stem)):
        if texts(written.marks) == ("'",) and not written.lower and not head.accents:
            return reader.node(head, "T", Name(stem, position=head.position))
        cause = f"{stem} is a matrix, so say what {name} is: '{name} matrix(…)' or '{name} real'"
        raise reader.fail(cause, head)
    if "bold" in head.style:
        raise reader.fail(f"{name} is bold, so declare it: '{name} matrix(n, 1)' or '{name} real'", head)
    return Name(name, position=head.position)


def _refuse_other_index(reader: Cursor, written: Written, name: str) -> None:
    """After `a_n := n^2`, a_{n+1} must not pass for a name of its own."""
    letter, definitions = reader.notation.spelling(written.whole), reader.notation.scope.definitions
    for defined, (term, _) in definitions.items() if written.lower else ():
        index = defined.removeprefix(f"{letter}_")
        if index != defined and index in term.names and index in texts(written.lower):
            cause = (
                f"{defined} is one name: to vary its index, define {letter}({index}); or give '{name} real'"
            )
            raise reader.fail(cause, written.head)


def _refuse_bound(reader: Cursor, parts: Tokens, head: Token) -> None:
    """An unknown that varies with the index of a sum must not pass for a constant."""
    notation = reader.notation
    for index, token in enumerate(parts):
        if token.kind != "name" or not reader.bound:
            continue
        spellings = {notation.as_given(token.text), notation.spelling(written_at(parts, index))}
        letters = set(token.text) if token.style == "rm" and len(token.text) == 2 else set()
        if varying := sorted((spellings | letters) & {*reader.bound}):
            advice = f": declare a vector, as in '{head.text} matrix(n, 1)'"
            raise reader.fail(f"this {head.text} is an unknown that varies with {varying[0]}{advice}", head)


def _application(reader: Cursor, written: Written) -> Term | None:
    """The value of a function, or None if the letter before the bracket is a factor."""
    notation, head, inner = reader.notation, written.head, reader.bracket_ahead()
    spelling = notation.spelling(written)
    is_value = spelling in (*notation.known, *reader.bound, "pi", "I") or written.signature in notation.values
    is_entry = written.lower and (head.text == "delta" or notation.shape(notation.name(written.whole)))
    is_value |= "bold" in head.style or bool(is_entry)
    if spelling in MEASURES and (spelling != "rho" or not is_value):
        start, matrix = reader.index, reader.read(reader.bracketed(), head)
        if spelling != "rho" or applications([matrix], "I", "ones", "block") or notation.shape(matrix):
            return reader.raised(reader.node(head, MEASURES[spelling], matrix), written.upper)
        reader.index = start
    is_lone = bool(inner) and all(token.kind == "digit" for token in inner)
    if is_symbol(inner) and not (operand := written_at(inner, 0)).upper:
        is_matrix = ONE not in (notation.shape(Name(spelling)) or (ONE,))
        is_lone = not (is_matrix and notation.shape(notation.name(operand)))
    if is_value and not has(inner, ",", ";") and (not is_lone or is_transpose(written.upper)):
        return None
    if head.text in ORDERS and not written.lower:
        cause = r"asymptotic notation must say where it holds: end the claim with \text{ as } n \to \infty"
        raise reader.fail(cause, head)
    advice = "write \\cdot" + ("" if is_value else f", or give '{spelling} real'")
    cause = f"{reader.source(head)}(…) may be a function, which cannot be read; for a product {advice}"
    raise reader.fail(cause, head)
