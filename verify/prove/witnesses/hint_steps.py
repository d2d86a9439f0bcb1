"""Following a script's hints in order, and then showing the claim."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial

from verify.kernel.approaches import meaning
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED, defined, settle, settle_fact
from verify.kernel.theorem_steps import conclusions, is_finite
from verify.kernel.theorems import RULES
from verify.language.definedness import finite_sides, is_infinite
from verify.language.fact_terms import as_term, names_in, sides
from verify.language.problem import Problem
from verify.language.tree import HOLDS, INFINITY, NEGATED, Binder, Fact, Property, Term, number
from verify.prove.effort import GiveUp
from verify.prove.fast.vouching import FastProvers
from verify.prove.hints import CaseHint, Step, Use
from verify.prove.witnesses.proving import Ground

_WORK_ON_DOMAIN = 300
_FIRST_INDICES = (0, 1, 2)

Earlier = tuple[Fact | Use, ...]  # the hints and cases so far, as the script wrote them


@dataclass
class Follower:
    problem: Problem
    fast: FastProvers | None

    def __post_init__(self) -> None:
        # Each goal of the kernel, and what the fast provers would have to show in its place.
        self.goals: dict[Fact, tuple[Fact, ...]] = {}
        for link in self.problem.links:
            for fact in meaning(link):
                self.goals.setdefault(settle_fact(fact), _enough_for(fact, link))

    def follow(self, steps: Sequence[Step], earlier: Earlier, ground: Ground) -> list[Line]:
        """The lines that show the goals."""
        for place, step in enumerate(steps):
            if isinstance(step, CaseHint):
                return self._by_cases(step, steps[place + 1 :], earlier, ground)
            with self._vouching((step,), earlier, ground):
                if isinstance(step, Use):
                    lines = list(_used(step, ground))
                else:
                    lines = [ground.supply(settle_fact(step))] if is_finite(step) else []
            ground.learn(*lines)
            earlier += (step,)
        ends = []
        for goal, enough in self.goals.items():
            with self._vouching(enough, earlier, ground):
                ends.append(ground.supply(goal))
            # Nothing is built on a hole about a limit: it may be oo, which the kernel would read as 0.
            if not is_domain(goal) and (ends[-1].kind != HOLE or is_finite(goal)):
                ground.lines[goal] = ends[-1]
        return ends

    @contextmanager
    def _vouching(self, enough: Earlier, earlier: Earlier, ground: Ground) -> Iterator[None]:
        """A hole will do, if the fast provers show one of those that are `enough`."""

        def is_witnessed(fact: Fact) -> bool:
            return all(ground.prove(goal, work=_WORK_ON_DOMAIN) for goal in meaning(fact))

        def vouch(fast: FastProvers, lacking: Fact) -> bool:
            fast.hypothesis = lacking
            # A theorem may apply to a limit that is oo, and so does not show it to be defined.
            is_apart = isinstance(enough[0], Use) and is_domain(lacking) and is_infinite(sides(lacking)[0])
            options = (lacking,) if is_apart else enough
            return any(fast.vouch(wanted, earlier, is_witnessed) for wanted in options)

        ground.quest.work = 2 * ground.quest.share
        if self.fast:
            self.fast.unwitnessed = enough[0]
            ground.vouch = partial(vouch, self.fast)
        try:
            yield
            if self.fast:
                self.fast.missed = None  # a witness may have been found after they failed
        finally:
            ground.vouch = None

    def _by_cases(self, case: CaseHint, rest: Sequence[Step], earlier: Earlier, ground: Ground) -> list[Line]:
        otherwise = replace(case.condition, op=NEGATED[case.condition.op])
        found = []
        for steps, condition in ((case.steps, case.condition), (rest, otherwise)):
            ground.quest.work = ground.quest.share
            found.append(self.follow(steps, (*earlier, condition), ground.assume(condition)))
        ends = []
        for goal, *parts in zip(self.goals, *found, strict=True):
            ground.quest.work = ground.quest.share
            ends.append(ground.cases(case.condition, goal, lambda fact, inner, left=parts: left.pop(0)))  # type: ignore[misc]
        return ends


def is_domain(fact: Fact | Use) -> bool:
    return isinstance(fact, Property) and fact.name == DEFINED


def _enough_for(goal: Fact, link: Fact) -> tuple[Fact, ...]:
    """Each must imply the goal, as other links may share it: a limit can exceed 1 and still not be finite."""
    if not is_domain(goal):
        return (link,)
    may_be_infinite = {*sides(link)} - {*finite_sides(link)}
    return (goal,) if goal in map(defined, may_be_infinite) else (goal, link)


def _used(use: Use, ground: Ground) -> Iterator[Line]:
    general = RULES[use.name].problem if use.is_rule else ground.quest.setting.lemmas[use.name]
    values = {name: settle(value) for name, value in use.instance.values}
    links = sum(map(is_finite, general.links))
    facts = conclusions(general, values)
    if use.indices:
        yield from (_at_every_index(use, fact, values, ground) for fact in facts[:links])
        return
    for fact in [*filter(names_in, facts[links:]), *facts[:links]]:
        if fact in facts[:links] or not ground.lookup(fact):
            ground.quest.work = 2 * ground.quest.share
            yield ground.step("theorem" if use.is_rule else "lemma", fact, name=use.name, values=values)


def _at_every_index(use: Use, fact: Fact, values: dict[str, Term], ground: Ground) -> Line:
    """From the first index at which the hypotheses are met."""

    def cite(goal: Fact, inner: Ground) -> Line:
        if goal == fact:
            return inner.step("theorem" if use.is_rule else "lemma", fact, name=use.name, values=values)
        [whole] = sides(goal)
        assert isinstance(whole, Binder)
        return inner.step("generalisation", goal, by=cite, names=[*whole.bound])

    for start in _FIRST_INDICES:
        ground.quest.work, general = 2 * ground.quest.share, fact
        for name in use.indices:
            general = Property(Binder("all", (name,), as_term(general), (number(start), INFINITY)), HOLDS)
        with suppress(GiveUp):
            return cite(settle_fact(general), ground)
    raise GiveUp
