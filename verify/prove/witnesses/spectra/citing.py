"""Citing a theorem about a matrix for one of its conclusions, and turning that into the law of an atom."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.kernel.theorem_steps import conclusions
from verify.kernel.theorems import RULES
from verify.language.fact_terms import sides
from verify.language.tree import FLIPPED, Fact, Relation, Term
from verify.prove.context import Tier
from verify.prove.instances import specialise
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.proof import GiveUp
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap, plain

AT_EIGENVALUE = "at an eigenvalue"  # a mark: the goals under it are about numbers alone
_WORK = 250  # for what is tried unasked

Reading = Callable[[str, Term, Ground], Line | None]  # an equation that holds function(matrix)


def concluded(fact: Fact, ground: Ground, name: str, /, **values: Term) -> Line:
    """`fact`, which the theorem concludes, be it only by being defined."""
    general = RULES[name].problem
    filled = specialise(general, {key: settle(value) for key, value in values.items()}).values
    facts = conclusions(general, {key: settle(value) for key, value in filled})
    if settle_fact(fact) not in facts:
        raise GiveUp
    return ground.theorem(name, facts.index(settle_fact(fact)), **values)


@contextmanager
def aside(ground: Ground) -> Iterator[None]:
    """An atom is met once, so what is found of it must not depend on the tier of the goal that met it."""
    tier, ground.quest.tier = ground.quest.tier, Tier.STANDARD
    try:
        with suppress(GiveUp), ground.limited(work=_WORK):
            yield
    finally:
        ground.quest.tier = tier


@contextmanager
def once(mark: object, ground: Ground) -> Iterator[None]:
    """Gives up where the same thing is under way further out."""
    if mark in ground.quest.under_way:
        raise GiveUp
    ground.quest.under_way.append(mark)
    try:
        yield
    finally:
        ground.quest.under_way.remove(mark)


def first_law(atom: Term, op: str, matrix: Term, ways: Sequence[Reading], ground: Ground) -> list[Line]:
    for reading in ways:
        with aside(ground), once((reading, atom), ground):
            if (line := reading(op, matrix, ground)) and (law := _solved(atom, line, ground)):
                return [law]
    return []


def _solved(atom: Term, line: Line, ground: Ground) -> Line | None:
    """The equation with the atom alone on its left, unless the right leads back to it."""
    left, right = sides(line.fact)
    own, equation = ground.speller.number(atom), ground.speller.number(left - right)
    [generator] = own.generators
    if ground.speller.number(left).generators != (generator,):
        if equation.degree(generator) != 1:
            return None
        slope: Ratio = equation.coefficients(generator)[1] / equation.bottom
        right = left if ground.speller.number(right) == own else ground.term(own - equation / slope)
        line = ground.by_form(Relation("==", atom, right), plain(Ratio.of(1) / slope) * gap(line))
    return None if generator in ground.number(right)[0].generators else line


def readings(fact: Fact) -> list[Relation]:
    return [fact, Relation(FLIPPED[fact.op], fact.right, fact.left)] if compares_numbers(fact) else []
