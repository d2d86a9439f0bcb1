"""Theorems are tried on the terms in sight, round by round, by plans. A poor idea only fails to be justified."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from verify.kernel.premises import Line
from verify.kernel.refusals import Rejected
from verify.language.derived_terms import NORMS
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.term_parts import is_a, op_of
from verify.language.tree import MATRIX_MEASURES, Apply, Fact, Relation, Term
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.matrix_algebra.property_routes import known_with
from verify.prove.witnesses.proving import Finder, Ground
from verify.prove.witnesses.spectra.citing import Idea, justified, parts_in

MAX_PAIRED = 5
_MAX_LINES = 30
_WORK_PER_IDEA, _WORK_PER_ROUND = 300, 400
ENDS = ("lambda_max", "lambda_min")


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
        facts = (line.fact for line in self.ground.known if op_of(line.fact) == "==")
        return (sides(fact) for fact in facts if shape(sides(fact)[0]) == size)

    def stated(self, *names: str) -> list[Term]:
        return [fact.term for fact in known_with(self.ground, *names)]


Ideas = Iterator[Idea | Fact | Line]  # a fact is a lemma, to be proved like any goal
Trigger = Callable[[Apply, Sight], Ideas]
Plan = tuple[tuple[Trigger, ...], ...]  # rounds: each also sees what the earlier ones concluded


def measures(*facts: Fact) -> list[Apply]:
    return parts_in(facts, *MATRIX_MEASURES, "scalar", "rank", "sigma_min", *NORMS)


def by_standard_means(fact: Fact, ground: Ground) -> Line | None:
    is_by_square = op_of(fact) == "==" and any(is_a(side, "abs", "det") for side in sides(fact))
    return ground.prove(fact, Tier.DEEP if is_by_square else Tier.STANDARD, work=_WORK_PER_ROUND)


def by_plans(plans: tuple[Plan, ...], sight: Sight, finish: Finder = by_standard_means) -> Line | None:
    tried: set[frozenset[Fact]] = {frozenset()}
    return next(filter(None, (_follow(plan, sight, tried, finish) for plan in plans)), None)


def _follow(plan: Plan, sight: Sight, tried: set[frozenset[Fact]], finish: Finder) -> Line | None:
    ground, lines = sight.ground, dict[Fact, Line]()
    for triggers in plan:
        found = measures(*lines)
        sight = Sight(sight.goal, tuple(dict.fromkeys([*sight.terms, *found])), ground)
        for idea in [idea for trigger in triggers for term in sight.terms for idea in trigger(term, sight)]:
            with suppress(GiveUp, Rejected), ground.limited(work=_WORK_PER_IDEA):
                if len(lines) < _MAX_LINES:
                    lines |= {line.fact: line for line in justified(idea, ground) if line not in ground.known}
        if sight.goal in lines:
            return lines[sight.goal]
        if frozenset(lines) not in tried:
            tried.add(frozenset(lines))
            inner = ground.having(*lines.values())
            if line := finish(sight.goal, inner):
                return line
    return None
