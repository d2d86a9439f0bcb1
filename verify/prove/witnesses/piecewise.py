"""abs, min, max and delta: their value where the case is known, and a split into cases where it is not."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.tree import ZERO, Apply, Fact, Relation, Term, subterms
from verify.prove.effort import Tier
from verify.prove.witnesses.proving import Ground


def known_case(atom: Term, ground: Ground) -> Iterator[Line]:
    def holds(op: str, left: Term, right: Term) -> bool:
        return bool(ground.prove(Relation(op, left, right), Tier.QUICK))

    match atom:
        case Apply("abs", (x,)):
            if holds(">=", x, ZERO):
                yield ground.theorem("abs-above", x=x)
            elif holds("<=", x, ZERO):
                yield ground.theorem("abs-below", x=x)
        case Apply("min" | "max" as op, (x, y)):
            relation = "<=" if op == "min" else ">="
            if holds(relation, x, y):
                yield ground.theorem(f"{op}-first", x=x, y=y)
            elif holds(relation, y, x):
                yield ground.theorem(f"{op}-second", x=x, y=y)
        case Apply("delta", (x, y)):
            if holds("!=", x, y):
                yield ground.theorem("delta-unequal", x=x, y=y)
            elif holds("==", x, y):
                yield ground.theorem("delta-equal", x=x, y=y)


def by_cases(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact):
        return None
    atoms = map(ground.atom, ground.number(fact.left - fact.right)[0].generators)
    split = next(filter(None, map(split_of, subterms(*atoms, under_binders=False))), None)
    return ground.cases(split, fact, in_case) if split else None


def in_case(fact: Fact, ground: Ground) -> Line | None:
    """A goal in a case that may be empty."""
    if contradiction := ground.prove(ABSURD, Tier.QUICK):
        return contradiction if fact == ABSURD else ground.step("absurd", fact, contradiction)
    return ground.prove(fact)


def split_of(term: Term) -> Relation | None:
    match term:
        case Apply("abs", (x,)):
            return Relation(">=", x, ZERO)
        case Apply("min" | "max", (x, y)):
            return Relation("<=", x, y)
        case Apply("delta", (x, y)):
            return Relation("==", x, y)
    return None
