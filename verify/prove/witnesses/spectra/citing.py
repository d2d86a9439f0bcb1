"""Citing a theorem about a matrix for one of its conclusions, and turning that into the law of an atom."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.kernel.theorem_steps import conclusions
from verify.kernel.theorems import RULES
from verify.language.fact_terms import sides, sides_of
from verify.language.term_parts import applications
from verify.language.tree import FLIPPED, ONE, Apply, Fact, Relation, Term
from verify.prove.effort import GiveUp, Tier
from verify.prove.instances import specialise
from verify.prove.ratios import Ratio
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


@dataclass(frozen=True)
class Idea:
    """Some links of a theorem, at these terms."""

    name: str
    links: tuple[int, ...]
    values: dict[str, Term]


def cite(name: str, /, *links: int, **values: Term) -> Idea:
    return Idea(name, links or (0,), values)


def justified(idea: Idea | Fact | Line, ground: Ground) -> list[Line]:
    if isinstance(idea, Line):
        return [idea]
    if not isinstance(idea, Idea):
        return [ground.need(idea)]
    with ground.limited(Tier.STANDARD):
        lines = [ground.theorem(idea.name, link, **idea.values) for link in idea.links]
    return [part for line in lines for part in both_ways(line, ground)]


def both_ways(line: Line, ground: Ground) -> list[Line]:
    """A bound on an absolute value as two bounds."""
    match line.fact:
        case Relation("<=", Apply("abs", (inner,)), bound):
            return ground.having(line).theorems("abs-bound", x=inner, b=bound)
    return [line]


def parts_in(facts: Iterable[Fact], *ops: str) -> list[Apply]:
    """The applications of `ops` in these facts, outside binders."""
    return applications(sides_of(facts), *ops, under_binders=False)


def known_facts(ground: Ground) -> list[Fact]:
    return [line.fact for line in ground.known]


def known_relations(ground: Ground) -> list[Relation]:
    """Those between numbers."""
    return [line.fact for line in ground.known if compares_numbers(line.fact)]


def turned_round(equation: Line, ground: Ground) -> Line:
    left, right = sides(equation.fact)
    return ground.step("evident", Relation("==", right, left), equation)


def by_contradiction(fact: Relation, opposite: Callable[[Ground], Line], known: Line, ground: Ground) -> Line:
    """Where the fact fails, `opposite` shows the opposite of what is known."""

    def in_case(goal: Fact, inner: Ground) -> Line:
        if line := inner.lookup(goal):
            return line
        found, term = opposite(inner), sides(known.fact)[0] - sides(known.fact)[1]
        absurd = inner.step("sign", ABSURD, found, known, multiplier=ONE, form=0 * term)
        return inner.step("absurd", goal, absurd)

    return ground.cases(fact, fact, in_case)
