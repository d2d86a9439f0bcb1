"""Claims about a sequence at any horizon K: each follows from a relation that is proved by induction."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.settled_terms import DEFINED, compares_numbers, settle, settle_fact, sizes_of
from verify.language.fact_terms import as_term, low_and_high, map_sides, names_in, sides
from verify.language.shapes import shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.tree import (
    HOLDS,
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.averaging import jensen, mean_of_sum
from verify.prove.witnesses.convergence.carrying import Carry, cancelling, carried, excess
from verify.prove.witnesses.convergence.class_instances import parameters, stated
from verify.prove.witnesses.convergence.instantiating import (
    by_instances,
    instance_at,
    marked,
    sequence_indices,
    stem_and_shift,
    universals,
)
from verify.prove.witnesses.convergence.potentials import invariants
from verify.prove.witnesses.convergence.recurring import SIDE_WORK, by_induction_on, informed
from verify.prove.witnesses.convergence.remembering import by_strong_induction_on
from verify.prove.witnesses.proving import Ground

_MAX_DEPTH = 4
_MAX_INVARIANTS = 6


def by_rate(fact: Fact, ground: Ground) -> Line | None:
    """A claim that reaches from the first terms to the horizon. No single step will prove it."""
    horizon = _horizon(fact, ground)
    return _at_horizon(fact, horizon, ground) if horizon and _spans(fact, horizon) else None


def by_invariance(fact: Fact, ground: Ground) -> Line | None:
    """Any other claim about the terms at the horizon."""
    horizon = _horizon(fact, ground)
    if not horizon or _spans(fact, horizon) or by_instances in ground.quest.under_way:
        return None
    return _at_horizon(fact, horizon, ground)


def _horizon(fact: Fact, ground: Ground) -> Name | None:
    quest = ground.quest
    if quest.depth > _MAX_DEPTH or _at_horizon in quest.under_way:
        return None
    if not sequence_indices(*sides(fact)) or quantifier(fact) or getattr(fact, "name", "") == DEFINED:
        return None
    if not universals(ground) and getattr(fact, "op", "") != "==":
        return None
    ends = [part.args[1] for part in _folds(fact)]
    free = names_in(fact).difference(*(size.names for size in sizes_of(fact)))
    stems = (stem_and_shift(index)[0] for index in (*sequence_indices(*sides(fact)), *ends))
    return next((stem for stem in stems if isinstance(stem, Name) and stem.name in free), None)


def _folds(fact: Fact) -> list[Binder]:
    binders = (part for part in subterms(*sides(fact)) if isinstance(part, Binder))
    return [whole for whole in binders if whole.op in ("sum", "prod") and sequence_indices(whole.body)]


def _spans(fact: Fact, horizon: Name) -> bool:
    indices = sequence_indices(*sides(fact))
    if any(horizon.name in whole.args[1].names for whole in _folds(fact)):
        return True
    if any(not index.names for index in indices):
        return True
    return sum(horizon.name in index.names for index in indices) < 2 and _has_rate(fact, horizon)


def _has_rate(fact: Fact, horizon: Name) -> bool:
    """Whether the horizon occurs other than as an index."""
    return any(horizon.name in side.names and not sequence_indices(side) for side in sides(fact))


def _at_horizon(fact: Fact, horizon: Name, ground: Ground) -> Line | None:
    signs = list(_large_divisors(fact, horizon, ground))
    with marked(_at_horizon, ground):
        ground = ground.having(*signs, *_curvature_orders(ground))
        return informed(fact, ground).prove(fact, Tier.QUICK, work=SIDE_WORK) or _reached(
            fact, horizon, ground
        )


def _curvature_orders(ground: Ground) -> Iterator[Line]:
    """mu <= L, by which a rate such as 1 - mu/L is not negative."""
    for function, smooth in stated(ground, "smooth"):
        for modulus in parameters(ground, "strongly convex", function):
            yield ground.theorem("curvature-order", f=function, L=smooth, mu=modulus)


def _large_divisors(fact: Fact, horizon: Name, ground: Ground) -> Iterator[Line]:
    """A rate may divide by a sequence of numbers that only its recurrence keeps from 0, as FISTA's does."""
    divisors = [part.args[1] for part in subterms(*sides(fact)) if isinstance(part, Apply) and part.op == "/"]
    for part in dict.fromkeys(subterms(*divisors)):
        match part:
            case Apply("value", (sequence, at)) if horizon.name in at.names and not shape(part):
                index = ground.fresh("j", part)
                each = as_term(Relation(">=", apply("value", sequence, index), ONE))
                always = Property(Binder("all", (index.name,), each, (ZERO, INFINITY)), HOLDS)
                if line := ground.prove(always, work=SIDE_WORK):
                    near = (instance_at(line, tidy(horizon + shift), ground) for shift in (-1, 0, 1))
                    yield from (line, *filter(None, near))


def _reached(fact: Fact, horizon: Name, ground: Ground) -> Line:
    with suppress(GiveUp):
        return by_strong_induction_on(horizon, fact, ground)
    if not compares_numbers(fact) or fact.op in ("==", "!="):
        return by_induction_on(horizon, fact, ground)
    for tighter, lines in _tighter_claims(fact, horizon, ground):
        with suppress(GiveUp):
            carry = carried(fact, tighter, ONE, ground.having(*lines), SIDE_WORK)
            return carry.given(_reached(tighter, horizon, ground))
    tried: set[Fact] = set()
    for guess in map(settle_fact, invariants(fact, horizon, ground)):
        if guess not in tried and len(tried) < _MAX_INVARIANTS:
            tried.add(guess)
            with suppress(GiveUp):
                if guess == fact:
                    return by_induction_on(horizon, fact, ground)
                return _following(fact, guess, horizon, ground).given(by_induction_on(horizon, guess, ground))
    raise GiveUp


def _following(fact: Relation, invariant: Fact, horizon: Name, ground: Ground) -> Carry:
    """The multiple of the invariant is one that cancels a term of a sequence; the initial ones are tried first."""
    assert isinstance(invariant, Relation)
    goal, premise = (ground.speller.number(excess(each)) for each in (fact, invariant))
    shared = [generator for generator in premise.generators if sequence_indices(ground.atom(generator))]
    shared.sort(key=lambda generator: horizon.name in ground.atom(generator).names)
    for multiple in list(dict.fromkeys(cancelling(goal, premise, shared)))[:3]:
        with suppress(GiveUp):
            return carried(fact, invariant, ground.term(multiple), ground, SIDE_WORK)
    raise GiveUp


def _tighter_claims(fact: Relation, horizon: Name, ground: Ground) -> Iterator[tuple[Relation, list[Line]]]:
    """Each with a part replaced by a bound of it, and the lines that give that bound."""
    for old, new, lines in _estimates(fact, horizon, ground):
        swap = {old: new}
        tighter = settle_fact(map_sides(fact, lambda side, swap=swap: replace(side, swap)))  # type: ignore[misc]
        if isinstance(tighter, Relation) and tighter != fact:
            yield tighter, lines


def _estimates(fact: Relation, horizon: Name, ground: Ground) -> Iterator[tuple[Term, Term, list[Line]]]:
    for part in subterms(*sides(fact)):
        for line in (*jensen(part, ground), *mean_of_sum(part, ground)):
            yield part, sides(line.fact)[1], [line]
        if isinstance(part, Apply) and part.op == "exp" and horizon.name in part.names:
            with suppress(GiveUp):
                slope = substitute(part.args[0], {horizon.name: ONE})
                if ground.expands_to_zero(settle(slope * horizon - part.args[0])):
                    base = ground.term(ground.speller.number(settle(1 + slope)))
                    yield part, base**horizon, [ground.theorem("power-below-exp", x=base, a=horizon)]
    if any(not index.names for index in sequence_indices(*sides(fact))):
        return
    for line in ground.known:  # a constant that bounds the initial terms stands for them
        if compares_numbers(known := line.fact) and known.op != "!=":
            for pair in (low_and_high(known), low_and_high(known)[::-1])[: 1 + (known.op == "==")]:
                indices = sequence_indices(pair[0])
                is_initial = indices and not any(index.names for index in indices)
                if is_initial and pair[1].names and not sequence_indices(pair[1]):
                    yield pair[1], pair[0], []
