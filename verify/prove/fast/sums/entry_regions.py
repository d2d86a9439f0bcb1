"""Finite sums, piecewise formulas and matrices given by their entries."""

from __future__ import annotations

from itertools import product

from verify.language.definedness import in_range
from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import dimensions, shape
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    number,
    subterms,
)
from verify.prove.effort import GiveUp
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.branches import Undecided, essential, halves
from verify.prove.fast.numbers.goals import at_most
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.proof import Proof, joined
from verify.prove.fast.sums.unfolding import Unfolder, is_explicit, small_size

_MAX_REGIONS = 300
_MAX_SHOWN = 6
_WORK_ON_UNKNOWN_ENTRIES = 2_000
_ENTRY_SIGNS = {"has positive entries": ">", "has nonnegative entries": ">="}


def _unfoldable(part: Term) -> bool:
    match part:
        case Binder("sum" | "prod", _, _, ends):
            return INFINITY not in ends
        case Apply("abs" | "min" | "max" | "delta" | "entry"):
            return True
        case Apply("scalar" | "trace" | "norm" | "frobenius" | "det", (matrix,)):
            return is_explicit(matrix) or _sums_over_triangles(Property(part, "real"))
    return False


def _sums_over_triangles(fact: Fact) -> bool:
    ops = {part.op for part in subterms(*sides(fact)) if isinstance(part, Apply)}
    return (
        bool(ops & {"tril", "diagonal"})
        and bool(ops & {"trace", "frobenius"})
        and not ops & {"norm", "scalar"}
    )


def regions(fact: Fact, context: Context) -> Proof | None:
    """What holds on each region of a partition of the integer points holds on all. On a region, min, max, abs and
    delta keep to one branch, a matrix product is a sum, and a sum of F(k) - F(k - 1) telescopes."""
    if not is_scalar_relation(fact) or not any(map(_unfoldable, subterms(*sides(fact), under_binders=False))):
        return None
    everything = any(isinstance(part, Apply) and part.op == "entry" for part in subterms(*sides(fact)))
    everything = everything or _sums_over_triangles(fact)
    unfolder = Unfolder(everything, sides(fact))
    proved: list[tuple[list[Relation], Proof]] = []
    pending: list[tuple[list[Relation], Context]] = [([], context)]
    while pending:
        conditions, region = pending.pop()
        if len(proved) + len(pending) > _MAX_REGIONS:
            raise GiveUp
        try:
            plain = map_sides(fact, lambda side: unfolder.unfold(side, region))  # noqa: B023
        except Undecided as error:
            pending += [
                ([*conditions, condition], half) for condition, half in halves(error.gap, region)[::-1]
            ]
            continue
        region.vouch(*sides(plain))
        if (plain == fact and not conditions) or not (proof := region.prove(plain)):
            return None
        proved.append((conditions, proof if any(proof.lines()) else region.step(plain, "immediate")))
    closed = [
        Proof(
            f"{context.show(whole)} == {context.show(value)}: checked by its differences",
            routine=i >= _MAX_SHOWN,
        )
        for i, (whole, value) in enumerate(unfolder.sums.items())
    ]
    if len(proved) == 1:
        return context.step(fact, "written out", *closed, proved[0][1])
    cases = [
        Proof(f"where {', '.join(map(context.show, essential(where, context)))}", (proof,))
        for where, proof in proved
    ]
    return context.step(fact, f"written out, in {len(cases)} cases", *closed, *cases)


def entries(fact: Fact, context: Context) -> Proof | None:
    """Two matrices of one shape are equal if their entries (i, j) are, for all i and j in range."""
    if isinstance(fact, Property) and fact.name in _ENTRY_SIGNS:
        op, left, right = _ENTRY_SIGNS[fact.name], fact.term, ZERO
    elif isinstance(fact, Relation) and fact.op == "==" and shape(fact.left):
        op, left, right = "==", fact.left, fact.right
    else:
        return None
    if not any(map(_has_entries, subterms(left, right))) and not is_explicit(left):
        return None
    choices: list[list[Term]] = []
    inside = context
    for name, size in zip("ij", dimensions(left), strict=True):
        if count := small_size(size):
            choices.append([number(value + 1) for value in range(count)])
        else:
            choices.append([index := inside.fresh(name, left, right)])
            inside = inside.assume(*in_range(index, ONE, size))
    goals = [
        Relation(op, *(apply("entry", side, *place) if shape(side) else side for side in (left, right)))
        for place in product(*choices)
    ]
    formulas = is_explicit(left) and is_explicit(right)
    with at_most(context.search, context.search.work if formulas else _WORK_ON_UNKNOWN_ENTRIES):
        proof = inside.prove_all(goals)
        return proof and context.step(fact, "entry by entry", joined(proof))
    return None


def _has_entries(part: Term) -> bool:
    return isinstance(part, Apply | Binder) and part.op in ("matrix", "tril", "diagonal", "ones", "block")
