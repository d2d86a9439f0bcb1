"""What to try on a goal about norms and eigenvalues. A poor idea only fails to be justified."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import Apply, Fact, Property, Relation, Term
from verify.prove.context import Tier
from verify.prove.witnesses.proving import Ground

MAX_PAIRED = 5
ENDS = ("lambda_max", "lambda_min")


@dataclass(frozen=True)
class Idea:
    """Some links of a theorem, at these terms."""

    name: str
    links: tuple[int, ...]
    values: dict[str, Term]


def cite(name: str, /, *links: int, **values: Term) -> Idea:
    return Idea(name, links or (0,), values)


@dataclass(frozen=True)
class Sight:
    goal: Relation
    terms: tuple[Apply, ...]  # those of the goal first
    ground: Ground

    def under(self, *ops: str) -> list[Term]:
        return list(dict.fromkeys(term.args[0] for term in self.terms if term.op in ops))[:MAX_PAIRED]

    def same(self, left: Term, right: Term) -> bool:
        return shape(left) == shape(right) and not self.ground.matrix(left - right)[0].words

    def key(self, matrix: Term) -> Hashable:
        return frozenset(self.ground.matrix(matrix)[0].words.items())

    def equations(self, size: tuple[Term, Term]) -> Iterator[tuple[Term, ...]]:
        facts = (line.fact for line in self.ground.known if getattr(line.fact, "op", "") == "==")
        return (sides(fact) for fact in facts if shape(sides(fact)[0]) == size)

    def stated(self, *names: str) -> list[Term]:
        facts = (line.fact for line in self.ground.known)
        return [fact.term for fact in facts if isinstance(fact, Property) and fact.name in names]


Ideas = Iterator[Idea | Fact | Line]  # a fact is a lemma, to be proved like any goal
Trigger = Callable[[Apply, Sight], Ideas]
Plan = tuple[tuple[Trigger, ...], ...]  # rounds: each also sees what the earlier ones concluded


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
