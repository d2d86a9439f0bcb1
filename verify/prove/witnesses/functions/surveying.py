"""The fast provers' view of a goal, for their sample points and their proposals. Nothing here proves anything."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from verify.kernel.settled_terms import compares_numbers
from verify.language.tree import Fact, Property, names_in, sides
from verify.prove import probes
from verify.prove.context import Context, Search, Tier
from verify.prove.numbers.goals import Goal, read_goal
from verify.prove.numbers.normal.signs import side
from verify.prove.proof import GiveUp, OutOfWork
from verify.prove.search import METHODS
from verify.prove.witnesses.proving import Ground

_WORK = 400  # for each round of questions
_QUICK_METHODS = tuple(method for method in METHODS if method.tier == Tier.QUICK)


def is_elementary(fact: Fact) -> bool:
    is_numeric = compares_numbers(fact) or (isinstance(fact, Property) and fact.name == "integer")
    return is_numeric and probes.is_elementary(*sides(fact))


class Survey:
    """The points at which what is known of a goal's names holds."""

    def __init__(self, fact: Fact, ground: Ground) -> None:
        if not is_elementary(fact):
            raise GiveUp
        known, names = [line.fact for line in ground.known if is_elementary(line.fact)], names_in(fact)
        while (grown := names | names_in(*(f for f in known if names_in(f) & names))) != names:
            names = grown
        self.ground, self.search = ground, Search(_QUICK_METHODS, _WORK, str, set(ground.quest.reserved))
        self._context = Context(self.search, [f for f in known if names_in(f) & names], sides(fact))

    @contextmanager
    def paid(self) -> Iterator[Context]:
        """Its work counts as that of the search for a witness."""
        self.search.work = _WORK
        try:
            yield self._context
        except OutOfWork:
            raise GiveUp from None
        finally:
            self.ground.quest.work -= _WORK - self.search.work

    def allows(self, fact: Fact) -> bool:
        """Whether the fact seems to be defined, and no sample point shows it to be false."""
        assert compares_numbers(fact)
        with self.paid() as context:
            return probes.seems_defined(context, fact.left - fact.right) and probes.plausible(context, fact)


def whole_goal(fact: Fact, context: Context) -> Goal | None:
    """The fast provers know bounds of functions that are still to be shown here: then the numerator is kept."""
    assert compares_numbers(fact)
    if (goal := read_goal(fact, context)) or not probes.plausible(context, fact):
        return goal
    difference = context.algebra.reduced(context.ratio(fact.left - fact.right)) * (
        1 if ">" in fact.op else -1
    )
    core = difference.top * side(context.algebra.sign(difference.bottom))
    return Goal(fact, context, fact.op.replace("<", ">"), difference, core) if core.generators else None
