"""Matrices of which something is known in every row or column: Gershgorin's discs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.shapes import is_square
from verify.language.tree import FLIPPED, Apply, Fact, Property, Term, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.instantiating import described_entries, marked
from verify.prove.witnesses.proving import Ground

_WORK = 800
_FOR_PROPERTY = {
    "invertible": ("dominant-rows", "dominant-columns"),
    "positive definite": ("dominant-definite",),
    "positive semidefinite": ("dominant-semidefinite",),
}
_FOR_BOUND = {
    ("rho", "<"): ("row-sums", "column-sums"),
    ("lambda_max", "<"): ("discs-above",),
    ("lambda_min", ">"): ("discs-below",),
}


def by_dominance(fact: Fact, ground: Ground) -> Line | None:
    entered = described_entries(ground)
    if not entered or by_dominance in ground.quest.under_way:
        return None
    for name, values in _theorems(fact):
        if is_square(values["A"]) and not entered.isdisjoint(subterms(values["A"])):
            with suppress(GiveUp), marked(by_dominance, ground), ground.limited(work=_WORK):
                return ground.having(ground.theorem(name, **values)).need(fact, Tier.STANDARD)
    return None


def _theorems(fact: Fact) -> Iterator[tuple[str, dict[str, Term]]]:
    if isinstance(fact, Property):
        yield from ((name, {"A": fact.term}) for name in _FOR_PROPERTY.get(fact.name, ()))
    elif compares_numbers(fact):
        for side, op, bound in ((fact.left, fact.op, fact.right), (fact.right, FLIPPED[fact.op], fact.left)):
            if isinstance(side, Apply):
                for name in _FOR_BOUND.get((side.op, op[0]), ()):
                    yield name if "=" in op else f"{name}-strict", {"A": side.args[0], "r": bound}
