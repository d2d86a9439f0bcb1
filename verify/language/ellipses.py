"""The sum or product that `1 + 2 + ... + n` probably means. In a claim this is only advice."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from fractions import Fraction

from verify.errors import InputError
from verify.language.input_limits import rational_value
from verify.language.printer import show
from verify.language.substitution import fresh, replace, substitute
from verify.language.term_parts import is_a
from verify.language.tree import Binder, Name, Number, Term, map_children, number, subterms

DOTS = re.compile(r"\.\s?\.\s?\.|[…⋯]|\\[lc]?dots[bm]?(?![a-z])")
_SIGNS = {"sum": r"\+", "prod": r"\*|[·⋅×]|\\cdot(?![a-z])|\\times(?![a-z])"}
_ENDS = r"[=<>≤≥≠≈,$&]|!=|\\(?:[lgn]eq?|approx)(?![a-z])"
_STARTS = (1, 0, 2, 3, 4, 5)
_MOST_SHOWN = 6  # terms before the dots


def meant_by_dots(text: str, read: Callable[[str], Term]) -> str | None:
    """`read` parses one of the terms."""
    if not (dots := DOTS.search(text)):
        return None
    for op, sign in _SIGNS.items():
        before, after = _pieces(text[: dots.start()], sign)[-1], _pieces(text[dots.end() :], sign)[0]
        if len(before) < 2 or len(after) < 2 or before[-1].strip() or after[0].strip():
            continue
        try:
            firsts, last = [*map(read, before[-_MOST_SHOWN - 1 : -1])], read(after[-1])
        except InputError:
            continue
        if whole := pattern_of(op, firsts, last):
            return show(whole)
    return None


def pattern_of(op: str, firsts: list[Term], last: Term) -> Term | None:
    """The sum or product that starts and ends with these terms."""
    index = Name(fresh("k", (), last, *firsts))
    for body, end in _generalised(last, index):
        for start in _STARTS:
            places = (substitute(body, {index.name: number(start + k)}) for k in range(len(firsts)))
            if all(map(_is_same, places, firsts)):
                return Binder(op, (index.name,), body, (number(start), end))
    return None


def _pieces(text: str, sign: str) -> list[list[str]]:
    """Its stretches between relations and unmatched brackets, each cut at the signs that no bracket encloses."""
    brackets = r"(?P<opening>(?:\\left)?[({\[])|(?P<closing>(?:\\right)?[)}\]])"
    marks, unclosed = list[re.Match[str]](), list[int]()
    for mark in re.finditer(f"{brackets}|(?P<end>{_ENDS})|(?P<sign>{sign})", text):
        if mark.lastgroup == "closing" and unclosed:
            del marks[unclosed.pop() :]
            continue
        unclosed += [len(marks)] * (mark.lastgroup == "opening")
        marks.append(mark)
    stretches, start = [list[str]()], 0
    for mark in marks:
        stretches[-1].append(text[start : mark.start()])
        stretches += [[]] * (mark.lastgroup != "sign")
        start = mark.end()
    stretches[-1].append(text[start:])
    return stretches


def _generalised(last: Term, index: Name) -> Iterator[tuple[Term, Term]]:
    """The last term with the index put for a part of it, and that part. `n - 1` is tried before `n`."""
    parts = [part for part in subterms(last) if isinstance(part, Name | Number) or _is_shifted(part)]
    for part in sorted(parts, key=lambda part: (not part.names, -part.weight)):
        yield replace(last, {part: index}), part


def _is_shifted(term: Term) -> bool:
    return is_a(term, "+", "-") and [*map(type, term.args)] == [Name, Number]


def _is_same(first: Term, second: Term) -> bool:
    names = sorted(first.names | second.names)
    values = {name: number(Fraction(7 + 4 * k, 3)) for k, name in enumerate(names)}
    value = rational_value(substitute(first, values))
    if value is not None:
        return value == rational_value(substitute(second, values))
    return _folded(first) == _folded(second)


def _folded(term: Term) -> Term:
    value = rational_value(term)
    return map_children(term, _folded) if value is None else number(value)
