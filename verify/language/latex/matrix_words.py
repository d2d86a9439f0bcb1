r"""Symbols that are words of the language where nothing else explains them: A^\dagger, \kappa(A), e_i, \Gamma(x)."""

from __future__ import annotations

from dataclasses import replace

from verify.language.latex.cursor import Cursor
from verify.language.latex.lexer import Token, Tokens, split, texts
from verify.language.latex.notation import Written, written_at
from verify.language.tree import ONE, Name, Term

_OPERATORS = {
    **{name: name for name in ("rank", "vec", "cond", "pinv")},
    **{"Rank": "rank", "rk": "rank", "Vec": "vec"},
}
_LETTERS = {"sigma_min": "sigma_min", "kappa": "cond", "kappa_2": "cond", "Gamma": "gamma"}


def word(reader: Cursor, token: Token, name: str, *args: Term) -> Term:
    scope = reader.notation.scope
    if name in (*scope.unknowns, *scope.declared_unknowns.macros, *scope.matrices):
        raise reader.fail(
            f"this is the language's {name}, which a given uses as a name: choose another", token
        )
    return reader.node(token, "call", Name(name, position=token.position), *args)


def applied_word(reader: Cursor, written: Written) -> Term | None:
    """The reader stands after `written`."""
    notation, head = reader.notation, written.head
    spelling = notation.spelling(written)
    name = _OPERATORS.get(spelling) or _LETTERS.get(spelling)
    is_value = spelling in (*notation.known, *reader.bound) or "bold" in head.style
    if not name or is_value or notation.declaring:
        return None
    if reader.next.is_sign("(", "["):
        if spelling in _LETTERS and written.signature in notation.values:
            return None
        inner = reader.read(reader.bracketed(), head)
        if spelling.startswith("kappa") and not notation.shape(inner):
            raise reader.fail(r"\kappa(…) is read of a declared matrix; for a product write \cdot", head)
    elif spelling in _OPERATORS and _matrix_follows(reader):
        inner = reader.signed()
        if reader.factor_follows() and reader.next.text not in _OPERATORS:
            raise reader.fail(f"it is not clear how far the argument of {spelling} reaches: add brackets")
    else:
        return None
    if written.upper and texts(written.upper)[0] in ("-", "("):
        raise reader.fail("this superscript may be an inverse: put it after the bracket", head)
    term = word(reader, head, name, inner)
    return reader.raised(term, written.upper) if written.upper else term


def _matrix_follows(reader: Cursor) -> bool:
    following = replace(written_at(reader.tokens, reader.index), marks=())
    return reader.next.kind == "name" and bool(
        reader.notation.shape(Name(reader.notation.spelling(following)))
    )


def pseudoinverse(reader: Cursor, base: Term, marks: Tokens) -> Term | None:
    """Not of a vector, whose x^+ is the next iterate and whose dagger is a transpose."""
    if texts(marks) not in (("†",), ("+",)):
        return None
    return None if ONE in (reader.notation.shape(base) or (ONE,)) else word(reader, marks[0], "pinv", base)


def marked_matrix(reader: Cursor, written: Written) -> Term | None:
    notation = reader.notation
    if (
        not written.marks
        or written.upper
        or notation.declaring
        or notation.spelling(written) in notation.known
    ):
        return None
    base = Name(notation.spelling(replace(written, marks=())), position=written.head.position)
    return pseudoinverse(reader, base, written.marks)


def line_of(reader: Cursor, matrix: Term, lower: Tokens) -> Term | None:
    """The row A_{i,:} or the column A_{:,j}."""
    parts = split(lower, ",")
    if len(parts) == 1 and len(lower) == 2:
        parts = [lower[:1], lower[1:]]
    free = [texts(part) in ((":",), ("·",)) for part in parts]
    if sorted(free) != [False, True]:
        return None
    index = reader.read(parts[free.index(False)], lower[0])
    return reader.node(lower[0], "column of" if free[0] else "row of", matrix, index)


def may_be_unit(written: Written) -> bool:
    head = written.head
    return (
        (head.kind, head.text) == ("name", "e")
        and bool(written.lower)
        and not (head.accents or written.marks)
    )
