"""Case splits: by the values of an integer, and by the fractional part of a real."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import ctx

from verify.language.fact_terms import map_sides, names_in, sides, sides_of
from verify.language.substitution import substitute
from verify.language.term_parts import applications
from verify.language.tree import (
    NEGATED,
    ONE,
    ZERO,
    Fact,
    MatrixName,
    Property,
    Relation,
    Term,
    number,
    subterms,
)
from verify.prove.effort import Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import attempt, share_of_work
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.numbers.normal.intervals import Enclosures, ball, constant_bounds
from verify.prove.fast.numbers.ranges import constant_range
from verify.prove.fast.proof import EVIDENT, Proof

_MAX_VALUES = 20_000
_SHOWN_CASES = 4


def in_cases(fact: Fact, context: Context, cases: Sequence[Relation]) -> Proof | None:
    """The caller sees to it that the cases cover everything, once their terms are defined."""
    proofs = []
    if not context.is_defined(*sides_of(cases)):
        return None
    for case in cases:
        if not attempt(context, NEGATED[case.op], case.left, case.right, Tier.STANDARD):
            if not (proof := context.assume(case).prove(fact)):
                return None
            proofs.append(Proof(f"where {context.show(case)}:", (proof,)) if any(proof.lines()) else proof)
    return context.step(fact, f"by the cases {', '.join(map(context.show, cases))}", *proofs)


def _with_value(fact: Fact, context: Context, name: str, value: Term, *also: Fact) -> Proof | None:
    """The fact at the points of the context where the name has this value."""

    def put(term: Term) -> Term:
        return substitute(term, {name: value})

    facts = [map_sides(known, put) for known in context.facts]
    with ctx.workprec(probes.BITS):
        constants = Enclosures({})
        if any(isinstance(f, Relation) and constants.truth(f) is False for f in facts if not names_in(f)):
            return EVIDENT
    context.search.spend(1)
    # The sides are defined at those points, since they are in the context.
    defined = map(put, (*context.stated_defined, *sides(fact)))
    inner = Context(context.search, ()).assume(*also, *filter(names_in, facts), defined=defined)
    proof = inner.prove(map_sides(fact, put))
    for known in facts if not proof else ():
        if isinstance(known, Relation) and not names_in(known) and is_scalar_relation(known):
            proof = proof or inner.prove(Relation(NEGATED[known.op], known.left, known.right), Tier.QUICK)
    return proof


def _is_open(fact: Fact, context: Context) -> bool:
    """Whether it is a plausible statement about numbers."""
    if isinstance(fact, Relation):
        return is_scalar_relation(fact) and probes.plausible(context, fact)
    return fact.name == "integer"


def every_value(fact: Fact, context: Context) -> Proof | None:
    """An integer between two constants has finitely many values; the claim is proved for each."""
    if not _is_open(fact, context):
        return None
    finite = []
    for name in sorted(names_in(fact) & context.integer_names):
        low, high = (end and constant_bounds(end, 128) for end in constant_range(context, name))
        if low and high and high[1] - low[0] < _MAX_VALUES:
            finite.append((name, range(math.ceil(low[0]), math.floor(high[1]) + 1)))
    if not finite:
        return None
    name, values = min(finite, key=lambda pair: len(pair[1]))
    proofs = []
    with share_of_work(context.search, 0.9):
        for value in values:
            context.search.spend(0.05 + sum(side.weight for side in sides(fact)) / 200)
            with ctx.workprec(probes.BITS):
                if isinstance(fact, Relation) and Enclosures({name: ball(value)}).truth(fact):
                    continue
            if not (proof := _with_value(fact, context, name, number(value))):
                return None
            is_shown = len(values) <= _SHOWN_CASES
            proofs += [proof] if is_shown else [Proof("", rule=rule) for rule in proof.rules()]
        each = f"for each {name} from {values.start} to {values.stop - 1} in turn"
        return context.step(fact, f"{each}, in exact or ball arithmetic", *proofs)
    return None


def fractional_parts(fact: Fact, context: Context) -> Proof | None:
    """Every real number is q + r for an integer q and 0 <= r < 1."""
    floors = applications(sides(fact), "floor", "ceil", under_binders=False)
    if not (floors and _is_open(fact, context)):
        return None
    rounded = (floor.names for floor in floors if context.ratio(floor.args[0]).bottom == 1)
    for name in sorted(frozenset().union(*rounded) - context.integer_names):
        if not _is_matrix(name, fact, context) and None in constant_range(context, name):
            whole = context.fresh("q", *sides(fact))
            part = context.fresh("r", *sides(fact))
            also = Property(whole, "integer"), Relation(">=", part, ZERO), Relation("<", part, ONE)
            with share_of_work(context.search, 0.5):
                proof = _with_value(fact, context, name, whole + part, *also)
                split = f"{name} as {whole.name} + {part.name}"
                return proof and context.step(fact, f"write {split}, its whole and fractional parts", proof)
            return None
    return None


def _is_matrix(name: str, fact: Fact, context: Context) -> bool:
    """A term's names include those of its matrices, for which no number may be put."""
    terms = sides_of((fact, *context.facts))
    parts = subterms(*terms, *context.stated_defined)
    return any(isinstance(part, MatrixName) and part.name == name for part in parts)
