"""A square matrix that is written with dots, read from the pattern of the cells that are shown."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.input_limits import rational_value
from verify.language.latex.documents.document_cursor import DocumentCursor
from verify.language.latex.documents.document_terms import letter_of
from verify.language.latex.lexer import Tokens, split, texts
from verify.language.substitution import fresh
from verify.language.term_parts import applications
from verify.language.tree import ZERO, Binder, Name, Number, Term, apply, number, total

_FAR = 2  # diagonals from the main one, beyond which each triangle has one value
_MOST_CELLS = 150


def dotted_matrix(reader: DocumentCursor, body: Tokens) -> Term | None:
    """None unless the size is plain, and all the cells that are shown agree with one pattern."""
    rows = [split(row, "&") for row in split(body, "\\\\") if row]
    gaps = [place for place, row in enumerate(rows) if all(not cell or _is_dots(cell) for cell in row)]
    is_square = {*map(len, rows)} == {len(rows)} and len(rows) ** 2 <= _MOST_CELLS
    is_square &= any(t.is_sign("…") and not reader.text.startswith(r"\vdots", t.position) for t in body)
    if not is_square or not gaps or gaps[0] == 0 or gaps[-1] == len(rows) - 1:
        return None
    cells = {
        (row, column): reader.read(cell, body[0]) if cell else None
        for row, column, cell in _placed(rows, gaps)
    }
    last = [index for item in applications([cells.get((-1, -1)) or ZERO], "item") for index in item.args[1:]]
    if not (size := last[0] if last else reader.notation.size):
        return None
    diagonals: dict[int, set[Term | None]] = {}
    for (row, column), cell in cells.items():
        is_near = (row < 0) == (column < 0)
        offset = max(-_FAR, min(_FAR, column - row)) if is_near else _FAR if column < 0 else -_FAR
        ends = (_counted(place, size) for place in (row, column))
        if cell is None:  # a blank is 0 only in a triangle of zeros
            diagonals.setdefault(_FAR if offset > 0 else -_FAR, set()).add(ZERO)
        value = _source(reader, cell, *ends) if last and cell else cell or ZERO
        diagonals.setdefault(offset, set()).add(value)
    values = {offset: value for offset, (value, *others) in diagonals.items() if value and not others}
    if len(values) < len(diagonals) or not {-_FAR, 0, _FAR} <= values.keys():
        return None
    bands = [values.get(offset, values[_FAR if offset > 0 else -_FAR]) for offset in range(-_FAR, _FAR + 1)]
    return _triangle(bands) if last else _banded(bands, size)


def _counted(place: int, size: Term) -> Term:
    return number(place + 1) if place >= 0 else size - ~place if ~place else size


def _is_dots(cell: Tokens) -> bool:
    return texts(cell) == ("…",)


def _placed(rows: list[list[Tokens]], gaps: list[int]) -> Iterator[tuple[int, int, Tokens]]:
    """What stands before the dots is counted from 0, and what stands after them back from -1."""
    for place, row in enumerate(rows):
        dots = [column for column, cell in enumerate(row) if _is_dots(cell)]
        if gaps[0] <= place <= gaps[-1]:
            continue
        is_low = place > gaps[-1]
        for column, cell in enumerate(row):
            if not dots or not dots[0] <= column <= dots[-1]:
                is_right = column > dots[-1] if dots else is_low
                yield place - len(rows) * is_low, column - len(row) * is_right, cell


def _source(reader: DocumentCursor, cell: Term, row: Term, column: Term) -> Term | None:
    """The matrix of which a_ij is an entry, or the one that the text has defined of the products a_i^T a_j."""
    letter = next(map(letter_of, applications([cell], "item")), "")
    head, whole = Name(letter), letter.capitalize()
    is_numbered = isinstance(row, Number) and isinstance(column, Number)
    joined = number(rational_value(10 * row + column) or 0) if is_numbered else ZERO  # a_12 has the index 12
    is_entry = cell in (apply("item", head, row, column), apply("item", head, joined))
    if is_entry and whole in reader.notation.matrices:
        return Name(whole)
    if cell == apply("item", head, row).T * apply("item", head, column):
        return reader.notation.grams.get(whole)
    return ZERO if cell == ZERO else None


def _triangle(bands: list[Term]) -> Term | None:
    whole = bands[_FAR]
    forms: dict[tuple[Term, ...], Term] = {
        (whole,) * 5: whole,
        (whole, whole, whole, ZERO, ZERO): apply("tril", whole),
        (ZERO, ZERO, whole, whole, whole): apply("tril", whole.T).T,
        (ZERO, ZERO, whole, ZERO, ZERO): apply("diagonal", whole),
    }
    return forms.get((*bands,))


def _banded(bands: list[Term], size: Term) -> Term | None:
    """Of numbers. A capital or an identity in a cell would make it a matrix of blocks."""
    names = frozenset().union(*(band.names for band in bands))
    if any(name[0].isupper() or "bold" in name for name in names) or applications(bands, "I"):
        return None
    lower, below, middle, above, upper = bands
    identity, ones = apply("I", size), apply("ones", size, size)
    row, column = (Name(fresh(name, {*names, *size.names})) for name in "ij")

    def beside(first: Term, second: Term) -> Term:
        return Binder("matrix", (row.name, column.name), apply("delta", first, second), (size, size))

    parts = [
        (middle, lower, identity),
        (upper, ZERO, ones),
        (lower, upper, apply("tril", ones)),
        (below, lower, beside(row, column + 1)),
        (above, upper, beside(row + 1, column)),
    ]
    return total([(new if old == ZERO else new - old) * part for new, old, part in parts if new != old])
