"""The finder for inequalities that need calculus: which method is tried when."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import low_and_high, sides
from verify.language.term_parts import applications, is_a
from verify.language.tree import ONE, ZERO, Apply, Fact, Relation, Term, apply
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast import probes
from verify.prove.fast.numbers.calculus import curves
from verify.prove.fast.numbers.goals import TRANSCENDENTAL, Goal
from verify.prove.witnesses.functions import slopes
from verify.prove.witnesses.functions.calculus_proposals import (
    cut_point,
    sides_for_logarithms,
    sum_of_logarithms,
    versions,
)
from verify.prove.witnesses.functions.enclosing import over_box
from verify.prove.witnesses.functions.law_steps import as_multiple, from_logarithms, holds, under_way
from verify.prove.witnesses.functions.surveying import Survey, whole_goal
from verify.prove.witnesses.functions.textbook import calls_in
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.proving import Ground

Attempt = Callable[[], Line | None]  # its line is the goal, but for factors of known sign
_MAX_NESTING = 8
_SHARE = 0.85  # of the work that is left, for each attempt
_INVERSES = ("asin", "acos", "atan")


def by_calculus(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or fact.op == "!=" or not _varies(fact):
        return None
    survey = Survey(fact, ground)
    if not survey.allows(fact):
        return None
    with under_way(ground, by_calculus, _MAX_NESTING):
        if split := _vanishing(fact, ground):
            return ground.cases(Relation(">", split, ZERO), fact, partial(_on_either_side, split))
        for attempt in _attempts(fact, survey, ground):
            with suppress(GiveUp), ground.limited(work=ground.quest.work * _SHARE):
                if (line := attempt()) and (found := _concluded(fact, line, ground)):
                    return found
    return None


def by_steady_sign(fact: Fact, ground: Ground) -> Line | None:
    """An absolute value of functions that keeps its sign needs no cases, one of which would be empty."""
    if not compares_numbers(fact) or not _varies(fact):
        return None
    written = applications(sides(fact), "abs", under_binders=False)
    for atom in map(ground.atom, ground.number(fact.left - fact.right)[0].generators):
        if is_a(atom, "abs") and calls_in(atom):
            # Calculus reads the goal as it is written, where the laws have not turned atan into asin.
            atom = next((size for size in written if ground.number(size)[0] == ground.number(atom)[0]), atom)
            survey = Survey(fact, ground)
            for sign in (Relation(op, atom.args[0], ZERO) for op in (">=", "<=")):
                if survey.allows(sign) and (line := ground.prove(sign, work=ground.quest.work / 3)):
                    with under_way(ground, atom):
                        return ground.having(line).prove(fact)
    return None


def _varies(fact: Relation) -> bool:
    """Whether it has a function of the kind that only calculus can deal with."""
    calls = applications(sides(fact), *_INVERSES) if fact.op == "==" else calls_in(*sides(fact))
    return any(call.names for call in calls)


def _concluded(fact: Relation, line: Line, ground: Ground) -> Line | None:
    if line.fact == fact:
        return line
    return as_multiple(fact, line, ground) or ground.having(line).prove(fact, Tier.STANDARD)


def _vanishing(fact: Relation, ground: Ground) -> Term | None:
    """A base that may be 0 or less, where the laws of exponents fail; or else the exponent of 0."""
    for base, exponent in (call.args for call in calls_in(fact.left, fact.right) if call.op == "^"):
        term = exponent if holds(ground, base, "==") else base
        if exponent.names and not (holds(ground, term, ">") or holds(ground, term, "<=")):
            return term
    return None


def _on_either_side(term: Term, fact: Fact, ground: Ground) -> Line | None:
    vanishes = ground.prove(Relation("==", term, ZERO), Tier.QUICK)
    return in_case(fact, ground.having(vanishes) if vanishes else ground)


def _attempts(fact: Relation, survey: Survey, ground: Ground) -> Iterator[Attempt]:
    if fact.op == "==":
        yield partial(slopes.constant_function, fact, survey, ground)
        return
    small, big = low_and_high(fact)
    has_power = any(call.op == "^" and call.args[1].names for call in calls_in(big, small))
    if is_product := has_power and _is_product(big) and _is_product(small):
        yield partial(_by_logarithms, Relation(fact.op.replace("<", ">"), big, small), ground)
    with survey.paid() as context:
        goal = whole_goal(fact, context)
    if not goal or not goal.has(*TRANSCENDENTAL, "root"):
        return
    yield partial(_by_factors, goal, ground)
    with survey.paid():
        pairs, logarithms = list(sides_for_logarithms(goal)), sum_of_logarithms(goal)
    for big, small in () if is_product else pairs:
        yield partial(_by_logarithms, Relation(goal.op, big, small), ground)
    if logarithms is not None:
        yield partial(_by_exponentials, goal, goal.term(logarithms), ground)
    for point, version in survey.each(versions(goal)):
        for path, anchor in slopes.from_anchors(version, survey, point):
            yield partial(slopes.away_from, path, anchor, goal.op, ground)
    for path, start, end in slopes.concave_paths(goal, survey):
        yield partial(slopes.above_chord, path, start, end, goal.op, ground)
    yield partial(over_box, fact, survey, ground)
    yield partial(over_box, Relation(goal.op, goal.term(goal.core), ZERO), survey, ground)
    yield partial(_by_cut, goal, survey, ground)


def _is_product(term: Term) -> bool:
    """Whether its logarithm is a sum in which no power or exponential is left."""
    match term:
        case Apply("*" | "/", parts):
            return all(map(_is_product, parts))
        case Apply("exp" | "^" | "sqrt", parts):
            return not any(call.op in ("exp", "^") for call in calls_in(*parts))
    return not calls_in(term)


def _by_factors(goal: Goal, ground: Ground) -> Line | None:
    """Cases on the sign of one factor, where several have none that is plain."""
    factors = goal.core.factors[1]
    if len(factors) < 2:
        return None
    for factor in (goal.term(factor) for factor, _ in factors):
        if len(seen := probes.seen_signs(goal.context, factor) - {0}) == 1:
            ops = (">", ">=") if 1 in seen else ("<", "<=")
            sign = ground.prove(Relation(ops[goal.op == ">="], factor, ZERO))
            return sign and ground.having(sign).prove(goal.fact)
    return ground.cases(Relation(">=", goal.term(factors[0][0]), ZERO), goal.fact, in_case)


def _by_logarithms(compared: Relation, ground: Ground) -> Line | None:
    """Where the smaller side is not positive there is nothing to show."""
    big, small = sides(compared)
    is_positive = Relation(">", small, ZERO)

    def where_known(fact: Fact, inner: Ground) -> Line | None:
        if not inner.prove(is_positive, Tier.STANDARD):
            return in_case(fact, inner)
        difference, zero = inner.number(apply("log", big) - apply("log", small))
        return from_logarithms(compared, inner.term(difference), zero, inner)

    with under_way(ground, "both sides"):
        positive = ground.having(ground.need(Relation(">", big, ZERO)))
        if positive.prove(is_positive, Tier.STANDARD):
            return where_known(compared, positive)
        return positive.cases(is_positive, compared, where_known)


def _by_exponentials(goal: Goal, logarithms: Term, ground: Ground) -> Line | None:
    only_logs = all(atom.op == "log" or not atom.term.names for atom in goal.atoms.values())
    name = "log-increasing" + "-strict" * (goal.op == ">")
    with under_way(ground, "both sides"), ground.limited(Tier.DEEP if only_logs else Tier.STANDARD):
        return ground.theorem(name, x=ONE, y=apply("exp", logarithms))


def _by_cut(goal: Goal, survey: Survey, ground: Ground) -> Line | None:
    """Cases that set apart an end which boxes cannot reach, or a zero."""
    if len(goal.names) != 1:
        return None
    with survey.paid():
        cuts = ((curve.range.variable, cut_point(goal, curve)) for curve in curves(goal)[:2])
        variable, cut = next((pair for pair in cuts if pair[1] is not None), (ZERO, None))
    if cut is None or holds(ground, variable, "<=", cut) or holds(ground, variable, ">=", cut):
        return None
    return ground.cases(Relation("<=", variable, cut), goal.fact, in_case)
