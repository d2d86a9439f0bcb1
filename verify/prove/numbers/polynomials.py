"""Polynomial inequalities in several variables, by the classical devices."""

from __future__ import annotations

from fractions import Fraction
from math import prod

from verify.kernel.derivatives import derivative
from verify.language.shapes import linear_form
from verify.language.substitution import substitute
from verify.language.tree import ONE, ZERO, Name, Relation, Term, number, total
from verify.prove import probes
from verify.prove.context import Tier
from verify.prove.numbers.goals import Goal, attempt, on_goals, share_of_work
from verify.prove.numbers.means import Polynomial, Powers, means_suffice, propose_means, rounds_of_ordering
from verify.prove.numbers.normal import ratios
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.numbers.normal.signs import NONNEGATIVE, POSITIVE
from verify.prove.proof import Proof

_MAX_ORDERED = 6
_SHOWN_MEANS = 8


def _is_several_variables(goal: Goal) -> bool:
    return len(goal.atoms) > 1 and len(goal.names) > 1 and not goal.has("log", "sin", "cos", "asin", "atan")


def _polynomial(goal: Goal) -> tuple[list[Ratio], Polynomial]:
    """The core in its generators; a generator that has a root among them is written as a power of that."""
    algebra, core = goal.context.algebra, goal.core
    for index, atom in goal.atoms.items():
        degree, radicand = algebra.relations.get(index, (0, ratios.ZERO))
        inside = radicand.generators
        if atom.op == "root" and inside and radicand == Ratio.generator(inside[0]):
            core = core.rewritten(inside[0], 1, Ratio.generator(index) ** degree)
    terms = {tuple(powers.get(i, 0) for i in core.generators): c for c, powers in core.monomials()}
    return [Ratio.generator(index) for index in core.generators], terms


@on_goals
def weighted_means(goal: Goal) -> Proof | None:
    """A weighted arithmetic mean of numbers that are not negative is at least their weighted geometric
    mean. So positive terms outweigh a negative one whose exponents are their mean; the weights are checked
    exactly."""
    context = goal.context
    generators, polynomial = _polynomial(goal)
    if goal.op == ">" or not _is_several_variables(goal):
        return None
    nonnegative = [context.algebra.sign(generator) <= NONNEGATIVE for generator in generators]
    means = propose_means(polynomial, nonnegative, context.search.spend)
    if not means or not means_suffice(polynomial, nonnegative, means):
        return None

    def monomial(powers: Powers) -> Ratio:
        return prod((g**power for g, power in zip(generators, powers, strict=True)), start=ratios.ONE)

    def written(parts: Polynomial) -> Term:
        return total(context.algebra.term(monomial(powers) * weight) for powers, weight in parts.items())

    lines = []
    for mean in means[:_SHOWN_MEANS]:
        amount = sum(mean.weights.values(), Fraction()) * (1 if polynomial[mean.centre] < 0 else -1)
        lines.append(
            Proof(f"{context.show(written(mean.weights))} >= {context.show(written({mean.centre: amount}))}")
        )
    if len(means) > _SHOWN_MEANS:
        lines.append(Proof(f"and {len(means) - _SHOWN_MEANS} more of this kind"))
    return goal.step(
        f"in {context.show(goal.term(goal.core))}, AM-GM covers each term that may be negative", *lines
    )


@on_goals
def ordered_variables(goal: Goal) -> Proof | None:
    """Numbers that are not negative are, in some order, the partial sums of such numbers. If for every order
    the polynomial in these has no negative coefficient, or is again of this kind, it is not negative."""
    context = goal.context
    generators, polynomial = _polynomial(goal)
    wanted = POSITIVE if goal.op == ">" else NONNEGATIVE
    if (
        not _is_several_variables(goal)
        or len(generators) > _MAX_ORDERED
        or any(not context.algebra.sign(g) <= wanted for g in generators)
    ):
        return None
    with share_of_work(context.search, 0.3):
        if rounds := rounds_of_ordering(polynomial, goal.op == ">", context.search.spend):
            names = ", ".join(context.show(goal.term(generator)) for generator in generators)
            return goal.step(
                f"in each order of {names}, write them by their successive differences"
                + (f" ({rounds} times over)" if rounds > 1 else "")
                + f"; then {context.show(goal.term(goal.core))} has no negative coefficient"
            )
    return None


@on_goals
def discriminant(goal: Goal) -> Proof | None:
    """a*x^2 + b*x + c >= 0 if a >= 0, c >= 0 and 4*a*c - b^2 >= 0. If a > 0, then c needs no check, and a
    strict last inequality makes the first strict."""
    context = goal.context
    if not _is_several_variables(goal):
        return None
    for index, atom in goal.atoms.items():
        if goal.core.degree(index) != 2:
            continue
        c, b, a = goal.core.coefficients(index)
        lead, gap = goal.term(a), goal.term(context.algebra.reduced(a * c * 4 - b * b))
        if not b or -1 in probes.seen_signs(context, lead) | probes.seen_signs(context, gap):
            continue
        signs = [attempt(context, ">", lead)]
        if not signs[0] and goal.op == ">=":
            signs = [attempt(context, ">=", lead), attempt(context, ">=", goal.term(c))]
        if not all(signs) or not (proof := attempt(context, goal.op, gap)):
            return None
        quadratic = f"{context.show(goal.term(goal.core))} is a quadratic in {context.show(atom.term)}"
        return goal.step(f"{quadratic} whose discriminant is not positive", *filter(None, signs), proof)
    return None


@on_goals
def tangent_planes(goal: Goal) -> Proof | None:
    """A sum is at least the sum of lower bounds of its terms; each is tried against its tangent plane at the
    point where every variable is 1."""
    context, fact = goal.context, goal.fact
    difference = fact.left - fact.right if ">" in fact.op else fact.right - fact.left
    parts = [
        part if amount == 1 else number(amount) * part for part, amount in linear_form(difference).items()
    ]
    if not goal.has("root") or len(parts) < 3 or len(goal.names) < 2 or not probes.is_elementary(difference):
        return None
    ones, bounds = dict.fromkeys(difference.names, ONE), []
    for part in parts:
        plane = substitute(part, ones)
        for name in sorted(part.names):
            if (slope := derivative(part, name)) is None:
                return None
            plane += substitute(slope, ones) * (Name(name) - 1)
        if not probes.seems_defined(context, plane) or not context.is_defined(plane):
            return None
        bounds.append(Relation(">=", part, context.simplify(plane)))
    bounds.append(Relation(goal.op, total(bound.right for bound in bounds), ZERO))
    if not all(probes.plausible(context, bound) for bound in bounds):
        return None
    proof = context.prove_all(bounds, Tier.STANDARD)
    return proof and goal.step("add up a linear bound for each term", proof)
