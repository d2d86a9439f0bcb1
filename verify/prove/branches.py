"""Deciding linear conditions on integers, or saying where to split so that they can be decided."""

from __future__ import annotations

from verify.language.limits import rational_value
from verify.language.shapes import linear_form, tidy
from verify.language.tree import NEGATED, ONE, ZERO, Relation, Term
from verify.prove.context import Context
from verify.prove.normal.signs import SIGNS_OF


class Undecided(Exception):
    """The integer `gap` is negative at some points and not at others. Whoever owns its names must split."""

    def __init__(self, gap: Term) -> None:
        self.gap = gap


def is_linear(gap: Term, context: Context) -> bool:
    """Whether `gap` is an integer combination of integer names, plus an integer."""
    from verify.prove.solver import integer_names

    integers = integer_names(context)
    return all(
        (part == ONE or part in integers) and c.denominator == 1 for part, c in linear_form(gap).items()
    )


def always(op: str, gap: Term, context: Context) -> bool:
    """Whether the linear `gap` stands in this relation to 0 everywhere."""
    gap = tidy(gap)
    if (value := rational_value(gap)) is not None:
        return (value > 0) - (value < 0) in SIGNS_OF[op]
    fact = Relation(op, gap, ZERO)
    if fact not in context.decided:
        negation = Relation(NEGATED[op], gap, ZERO)
        context.decided[fact] = context.search.solver.linearly_impossible(context, negation)
    return context.decided[fact]


def nonnegative(gap: Term, context: Context) -> bool:
    """True if the linear `gap` is never negative, False if it always is."""
    if always(">=", gap, context):
        return True
    if always("<", gap, context):
        return False
    raise Undecided(tidy(gap))


def comparison(op: str, gap: Term) -> Relation:
    """`gap op 0`, written as `i >= j + 1`."""
    form = linear_form(gap)
    left = tidy(sum((part * c for part, c in form.items() if c > 0 and part != ONE), ZERO))
    if left == ZERO and any(part != ONE for part in form):
        return comparison({">=": "<=", "<=": ">="}.get(op, op), -gap)
    return Relation(op, left, tidy(left - gap))


def halves(gap: Term, context: Context) -> list[tuple[Relation, Context]]:
    """The contexts where `gap >= 0` and where `gap <= -1`, each told of the equalities that it forces."""
    found = []
    for condition in (comparison(">=", gap), comparison("<=", gap + 1)):
        half = context.assume(condition)
        for fact in list(half.facts):
            if not (isinstance(fact, Relation) and fact.op in ("<=", ">=")):
                continue
            if is_linear(fact.left - fact.right, half) and always("==", fact.left - fact.right, half):
                half.learn(Relation("==", fact.left, fact.right))
                condition = Relation("==", fact.left, fact.right) if fact == condition else condition
        found.append((condition, half))
    return found
