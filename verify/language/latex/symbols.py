"""What a letter with its scripts stands for: a name, an entry, a constant, or the value of a function."""

from __future__ import annotations

import re
from dataclasses import replace

from verify.language.latex.cursor import Cursor
from verify.language.latex.lexer import Token, Tokens, closing, split, texts
from verify.language.latex.matrix_words import applied_word, line_of, marked_matrix, may_be_unit, word
from verify.language.latex.notation import Symbol, Written, written_at
from verify.language.latex.vocabulary import FUNCTIONS
from verify.language.tree import ONE, ORDERS, ZERO, Apply, Name, Term, subterms

_MEASURES = {"rho": "rho", "lambda_max": "lambda_max", "lambda_min": "lambda_min", "sigma_max": "norm"}
_PLAIN_WORDS = {*FUNCTIONS, "sqrt", "abs", "norm", "sum", "prod", "lim", "pi", "for", "and"} - {"tr"}


def is_transpose(upper: Tokens) -> bool:
    return texts(upper) in (("T",), ("⊤",), ("-", "T"), ("-", "⊤"))


def unknown_length(count: int) -> str:
    """Stands for the length of an all-ones vector until it is found; no user can type this name."""
    return f"?{count}"


def constant_vector(reader: Cursor) -> Term:
    token = reader.next
    reader.index += 1
    is_indicator = token.style == "bb" and reader.next.is_sign("_", "(", "[", r"\{")
    if token.style not in ("bold", "bb") or is_indicator or token.text not in "01":
        raise reader.fail(f"{reader.source(token)} cannot be read: only a bold 0 or 1 can", token)
    lower, upper = reader.scripts()
    sizes = [reader.read(part, token) for part in split(lower, "×", ",")] if lower else []
    if len(sizes) > 2:
        raise reader.fail("a matrix has two sizes", lower[0])
    if token.text == "1" and not sizes:
        sizes = [Name(unknown_length(len(reader.unsized)))]
        reader.unsized.append(token)
    if token.text == "0" and len(sizes) < 2:
        term = ZERO
    else:
        term = reader.node(token, "ones" if token.text == "1" else "zeros", *[*sizes, ONE][:2])
    return reader.raised(term, upper) if upper else term


def indices(reader: Cursor, lower: Tokens, count: int) -> list[Term] | None:
    """A subscript as so many indices: `ij` and `i,j+1` are two."""
    parts = split(lower, ",")
    if count == 2 and len(parts) == 1 and len(lower) == 2 and {t.kind for t in lower} <= {"name", "digit"}:
        parts = [lower[:1], lower[1:]]
    if len(parts) != count or any(
        token.style == "rm" or token.kind in ("text", "function") for token in lower
    ):
        return None
    return [reader.read(part, lower[0]) for part in parts]


def entry(reader: Cursor, matrix: Term, lower: Tokens) -> Term:
    shape = reader.notation.shape(matrix)
    if shape and (line := line_of(reader, matrix, lower)):
        return line
    found = indices(reader, lower, 1 if ONE in shape else 2) if shape else None
    if not found:
        cause = "this subscript is no entry: a declared vector takes one index, and a declared matrix two"
        raise reader.fail(cause, lower[0])
    return reader.node(lower[0], "entry", matrix, *found)


def symbol(reader: Cursor) -> Term:
    refuse_plain_word(reader)
    written = _with_iteration(reader, written_at(reader.tokens, reader.index))
    reader.index = written.end
    reader.refuse_second_script()
    if written.head.text == "e" and is_euler(reader, written):
        exponent = reader.read(written.upper, written.head) if written.upper else ONE
        return reader.node(written.head, "exp", exponent)
    if term := _order(reader, written) or applied_word(reader, written) or marked_matrix(reader, written):
        return term
    term = _unit(reader, written)
    if not term and reader.next.is_sign("(", "[") and (value := _application(reader, written)):
        return value
    term = term or _constant(reader, written) or _entry(reader, written) or _name(reader, written)
    return reader.raised(term, written.upper) if written.upper else term


def _order(reader: Cursor, written: Written) -> Term | None:
    head = written.head
    if not (reader.has_orders and head.text in ORDERS and reader.next.is_sign("(", "[")):
        return None
    if head.accents or written.lower or written.upper or written.marks:
        raise reader.fail("only a plain O, o, \\Omega or \\Theta can be read as an order", head)
    return reader.node(head, head.text, reader.read(reader.bracketed(), head))


def _unit(reader: Cursor, written: Written) -> Term | None:
    if not (reader.has_units and may_be_unit(written)):
        return None
    if {"e", reader.notation.spelling(written)} & reader.notation.known:
        return None
    sizes = reader.notation.sizes()
    if len(sizes) != 1:
        sizes = [Name(unknown_length(len(reader.unsized)))]
        reader.unsized.append(written.head)
    return word(reader, written.head, "unit", sizes[0], reader.read(written.lower, written.head))


def refuse_plain_word(reader: Cursor) -> None:
    """`sin x` without its backslash would be s·i·n·x."""
    token, text = reader.next, reader.text
    before = reader.tokens[reader.index - 1]
    if token.style or (before.kind == "name" and before.end == token.position):
        return
    run = re.compile("[A-Za-z]{2,}").match(text, token.position)
    typed = run.group() if run else ""
    called = run is not None and text.startswith("(", run.end())
    if typed in _PLAIN_WORDS or typed in reader.notation.known or (typed == "tr" and called):
        raise reader.fail(
            f"in LaTeX {typed} is a product of letters: write \\{typed} or \\mathrm{{{typed}}}, or space them"
        )


def _with_iteration(reader: Cursor, written: Written) -> Written:
    """Take a superscript into the name if it counts iterations: x^{(k)}, or x^k for a vector."""
    upper, notation = written.upper, reader.notation
    if not upper or is_transpose(upper) or (written.head.text == "e" and is_euler(reader, written)):
        return written
    counted = written.counted
    stem = notation.stem(written.head)
    shape = notation.shape(Name(notation.as_given(stem)))
    is_vector = shape is not None and ONE in shape and not written.lower
    is_vector |= notation.declaring == "name" or notation.spelling(counted) in notation.known
    if upper[0].is_sign("(") and closing(upper, 0) == len(upper) - 1:
        if is_vector or notation.declaring:
            return counted
        cause = f"a power or a label? Drop the brackets, or give '{notation.spelling(counted)} real'"
        raise reader.fail(cause, upper[0])
    is_power = texts(upper) in (("2",), ("3",), ("4",)) or upper[0].is_sign("-")
    return counted if is_vector and not is_power else written


def is_euler(reader: Cursor, written: Written) -> bool:
    if written.lower or written.marks or written.head.accents or written.head.style not in ("", "rm"):
        return False
    if written.head.style == "rm":
        return True
    return reader.notation.euler and "e" not in reader.bound and "⊤" not in texts(written.upper)


def _constant(reader: Cursor, written: Written) -> Term | None:
    head, lower, notation = written.head, written.lower, reader.notation
    if head.accents or written.marks or notation.spelling(written) in notation.known:
        return None
    if head.text == "pi" and not head.style and not lower:
        return reader.node(head, "pi")
    if head.text in ("I", "Id") and head.style in ("", "bold", "rm", "bb"):
        sizes = [reader.read(part, head) for part in split(lower, "×")] if lower else []
        if len(set(sizes)) > 1:
            raise reader.fail("an identity matrix is square", head)
        return reader.node(head, "I", *sizes[:1])
    kronecker = head.text == "delta" and not head.style and not all(t.kind == "digit" for t in lower)
    if kronecker and (pair := indices(reader, lower, 2)):
        return reader.node(head, "delta", *pair)
    if head.text == "d" and head.style == "rm":
        raise reader.fail(r"a differential is read only in \frac{d}{dx} and after \int_a^b", head)
    return None


def _entry(reader: Cursor, written: Written) -> Term | None:
    notation, head = reader.notation, written.head
    if not written.lower or notation.spelling(written) in notation.known:
        return None
    whole = Name(notation.spelling(replace(written, lower=())), position=head.position)
    shape = notation.shape(whole)
    if "bold" in head.style and shape and ONE in shape:
        return None  # a bold letter with an index is another vector, not an entry
    if shape and (line := line_of(reader, whole, written.lower)):
        return line
    if not shape or not (found := indices(reader, written.lower, 1 if ONE in shape else 2)):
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
    if notation.shape(Name(stem)):
        if texts(written.marks) == ("'",) and not written.lower and not head.accents:
            return reader.node(head, "T", Name(stem, position=head.position))
        raise reader.fail(
            f"{stem} is a matrix, so say what {name} is: '{name} matrix(…)' or '{name} real'", head
        )
    if "bold" in head.style:
        raise reader.fail(f"{name} is bold, so declare it: '{name} matrix(n, 1)' or '{name} real'", head)
    return Name(name, position=head.position)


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
    notation, head = reader.notation, written.head
    spelling = notation.spelling(written)
    end = closing(reader.tokens, reader.index)
    inner = reader.tokens[reader.index + 1 : end]
    is_value = spelling in notation.known or spelling in reader.bound or written.signature in notation.values
    is_value |= "bold" in head.style or spelling in ("pi", "I") or _entry_like(reader, written)
    if spelling in _MEASURES and (spelling != "rho" or not is_value):
        start = reader.index
        matrix = reader.read(reader.bracketed(), head)
        if spelling != "rho" or _has_matrix(reader, matrix):
            term = reader.node(head, _MEASURES[spelling], matrix)
            return reader.raised(term, written.upper) if written.upper else term
        reader.index = start
    several = len(split(inner, ",", ";")) > 1
    lone = len(inner) > 0 and (
        all(token.kind == "digit" for token in inner)
        or (
            inner[0].kind == "name"
            and written_at(inner, 0).end == len(inner)
            and not written_at(inner, 0).upper
        )
    )
    is_matrix = ONE not in (notation.shape(Name(spelling)) or (ONE,))
    if is_matrix and lone and inner[0].kind == "name":
        lone = not notation.shape(Name(notation.spelling(written_at(inner, 0))))
    if is_value and not several and (not lone or is_transpose(written.upper)):
        return None
    if head.text in ORDERS and not written.lower:
        raise reader.fail(
            r"asymptotic notation must say where it holds: end the claim with \text{ as } n \to \infty", head
        )
    advice = "write \\cdot" + ("" if is_value else f", or give '{spelling} real'")
    cause = f"{reader.source(head)}(…) may be a function, which cannot be read; for a product {advice}"
    raise reader.fail(cause, head)


def _entry_like(reader: Cursor, written: Written) -> bool:
    """Whether it is an entry of a declared matrix, or Kronecker's delta."""
    whole = Name(reader.notation.spelling(replace(written, lower=())))
    return bool(written.lower) and (written.head.text == "delta" or reader.notation.shape(whole) is not None)


def _has_matrix(reader: Cursor, term: Term) -> bool:
    constants = any(isinstance(part, Apply) and part.op in ("I", "ones", "block") for part in subterms(term))
    return constants or reader.notation.shape(term) is not None
