"""Linear inequalities between integers, refuted by Fourier–Motzkin elimination.

The matrix methods ask thousands of these small questions; z3 takes a millisecond for each.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import gcd, lcm

from verify.language.shapes import linear_form
from verify.language.tree import ONE, Fact, Name, Relation, Term

Row = tuple[tuple[tuple[str, int], ...], int]  # the sum of coefficient*name, plus a constant, is >= 0
_MAX_ROWS = 400


def _row(coefficients: dict[str, int], constant: int) -> Row:
    """Divided by the common factor; rounding the constant down is exact between integers."""
    common = gcd(*coefficients.values()) or 1
    return tuple(sorted((name, c // common) for name, c in coefficients.items() if c)), constant // common


@lru_cache(maxsize=16384)
def rows_of(fact: Fact) -> tuple[Row, ...]:
    """What a fact says if all its names are integers; nothing if it is not linear in them, or is `!=`."""
    if not isinstance(fact, Relation) or fact.op == "!=":
        return ()
    form = linear_form(fact.left - fact.right)
    scale = lcm(*(c.denominator for c in form.values()))
    constant = int(form.pop(ONE, 0) * scale)
    named = {part.name: int(c * scale) for part, c in form.items() if isinstance(part, Name)}
    if len(named) < len(form):
        return ()
    directions = (1, -1) if fact.op == "==" else (1,) if ">" in fact.op else (-1,)
    strict = fact.op in "<>"
    return tuple(_row({name: d * c for name, c in named.items()}, d * constant - strict) for d in directions)


def impossible(rows: Iterable[Row]) -> bool:
    """True only if no integers meet all the rows."""
    tightest: dict[tuple[tuple[str, int], ...], int] = {}
    pending = list(rows)
    while len(pending) <= _MAX_ROWS:
        for terms, constant in pending:
            tightest[terms] = min(constant, tightest.get(terms, constant))
        if tightest.pop((), 0) < 0:
            return True
        if not tightest:
            break
        name = next(iter(tightest))[0][0]
        using = [(dict(terms), tightest.pop(terms)) for terms in list(tightest) if name in dict(terms)]
        pending = [
            _row(
                {key: a.get(key, 0) * -b[name] + b.get(key, 0) * a[name] for key in a | b},
                p * -b[name] + q * a[name],
            )
            for a, p in using
            if a[name] > 0
            for b, q in using
            if b[name] < 0
        ]
    return False


@lru_cache(maxsize=16384)
def is_combination(gap: Term) -> bool:
    form = linear_form(gap)
    return all((part == ONE or isinstance(part, Name)) and c.denominator == 1 for part, c in form.items())
