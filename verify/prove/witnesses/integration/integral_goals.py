"""Goals that speak of integrals."""

from __future__ import annotations

from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED, defined
from verify.language.fact_terms import sides
from verify.language.term_parts import is_binder
from verify.language.tree import Binder, Fact, Property, Relation, Term, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.elementary import by_normal_form
from verify.prove.witnesses.entries.working_out import by_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.integration.comparing_integrals import by_bodies, by_ranges, convergence
from verify.prove.witnesses.integration.integrating import evaluated, integrals_in
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.growth_scale import Undecided

_MAX_SPLITS = 5


def by_integrals(fact: Fact, ground: Ground) -> Line | None:
    """Each integral is worked out or else compared, in each case of what its formula depends on."""
    if not (wholes := integrals_in(*sides(fact))):
        return None
    try:
        if isinstance(fact, Property) and fact.name == DEFINED:
            return _is_defined(wholes[-1], ground) if fact.term == wholes[-1] else None
        with suppress(GiveUp), ground.limited(Tier.QUICK):
            if line := by_normal_form(fact, ground):
                return line
        return _worked_out(fact, wholes, ground)
    except Undecided as open_case:
        with under_way(ground, by_integrals, _MAX_SPLITS):
            return ground.cases(open_case.split, fact, in_case)


def _is_defined(whole: Binder, ground: Ground) -> Line | None:
    with suppress(GiveUp):
        evaluated(whole, ground)
    return ground.lookup(defined(whole)) or convergence(whole, ground)


def _worked_out(fact: Fact, wholes: list[Binder], ground: Ground) -> Line | None:
    equations = []
    for whole in wholes:
        with suppress(GiveUp):
            equations.append(evaluated(whole, ground))
    if not equations:
        return by_ranges(fact, wholes, ground) or by_bodies(fact, ground)
    return by_values(fact, equations, ground)


def of_known_integral(atom: Term, ground: Ground) -> list[Line]:
    """The value of an integral that a given speaks of."""
    if is_binder(atom, "integral"):
        relations = (line.fact for line in ground.known if line.kind == "given")
        if any(isinstance(fact, Relation) and atom in subterms(*sides(fact)) for fact in relations):
            with suppress(Undecided), under_way(ground, of_known_integral):
                return [evaluated(atom, ground.afresh(filter(_is_plain, ground.known)))]
    return []


def _is_plain(line: Line) -> bool:
    return not integrals_in(*sides(line.fact))
