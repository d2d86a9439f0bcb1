"""The fast provers' view of a goal, for their sample points and their proposals. Nothing here proves anything."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import linked_names, low_and_high, map_sides, names_in, sides, sides_of
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.term_parts import applications, op_of
from verify.language.tree import Fact, Property, Term, subterms
from verify.prove.effort import GiveUp, OutOfWork, Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context, Method, Search
from verify.prove.fast.numbers.goals import Goal, read_goal
from verify.prove.fast.numbers.normal.signs import side
from verify.prove.fast.numbers.relations import algebra, coefficient_signs
from verify.prove.witnesses.proving import Ground

Proposal = TypeVar("Proposal")
_OF_UNKNOWNS = ("value", "call", "E")
_WORK = 400  # for each round of questions
_QUICK_METHODS = (Method(algebra, Tier.QUICK), Method(coefficient_signs, Tier.QUICK))


def is_elementary(fact: Fact) -> bool:
    is_numeric = compares_numbers(fact) or (isinstance(fact, Property) and fact.name == "integer")
    return is_numeric and probes.is_elementary(*sides(fact))


def _names_for_terms(facts: list[Fact], ground: Ground) -> dict[Term, Term]:
    """A count of iterations takes the logarithm of a first term or of an error, which are then plain numbers."""
    logarithms = applications(sides_of(facts), "log", under_binders=False)
    inside = subterms(*logarithms, under_binders=False)
    opaque = dict.fromkeys(p for p in inside if op_of(p) in _OF_UNKNOWNS and not shape(p))
    return {term: ground.fresh(f"term{place}") for place, term in enumerate(opaque)}


class Survey:
    """The points at which what is known of a goal's names holds."""

    def __init__(self, fact: Fact, ground: Ground) -> None:
        facts = [line.fact for line in ground.known]
        self._names = _names_for_terms(facts, ground)
        if not is_elementary(fact := self._masked(fact)):
            raise GiveUp
        known = [*filter(is_elementary, map(self._masked, facts))]
        names = linked_names(names_in(fact), known)
        self.ground, self.search = ground, Search(_QUICK_METHODS, _WORK, str, set(ground.quest.reserved))
        self._context = Context(self.search, [f for f in known if names_in(f) & names], sides(fact))

    def _masked(self, fact: Fact) -> Fact:
        return map_sides(fact, lambda side: replace(side, self._names)) if self._names else fact

    def paid(self) -> AbstractContextManager[Context]:
        """For proposals, which could not speak of the terms that have been given a name here."""
        if self._names:
            raise GiveUp
        return self._paid()

    @contextmanager
    def _paid(self) -> Iterator[Context]:
        """Its work counts as that of the search for a witness."""
        self.search.work = _WORK
        try:
            yield self._context
        except OutOfWork:
            raise GiveUp from None
        finally:
            self.ground.quest.charge(_WORK - self.search.work)

    def each(self, proposals: Iterator[Proposal]) -> Iterator[Proposal]:
        """Each is worked out, and paid for, only once it is wanted."""
        while True:
            with self.paid():
                proposal = next(proposals, None)
            if proposal is None:
                return
            yield proposal

    def allows(self, fact: Fact) -> bool:
        """Whether the fact seems to be defined, and no sample point shows it to be false."""
        fact = self._masked(fact)
        assert compares_numbers(fact)
        with self._paid() as context:
            return probes.seems_defined(context, fact.left - fact.right) and probes.plausible(context, fact)


def whole_goal(fact: Fact, context: Context) -> Goal | None:
    """The fast provers know bounds of functions that are still to be shown here: then the numerator is kept."""
    assert compares_numbers(fact)
    if (goal := read_goal(fact, context)) or not probes.plausible(context, fact):
        return goal
    low, high = low_and_high(fact)
    difference = context.algebra.reduced(context.ratio(high - low))
    core = difference.top * side(context.algebra.sign(difference.bottom))
    return Goal(fact, context, fact.op.replace("<", ">"), difference, core) if core.generators else None
