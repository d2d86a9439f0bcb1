"""Deciding linear conditions on integers, or saying where to split so that they can be decided."""

from __future__ import annotations

from dataclasses import replace

from verify.language.shapes import linear_form, tidy
from verify.language.tree import NEGATED, ONE, ZERO, Relation, Term
from verify.prove.fast.context import Context
from verify.prove.integer_rows import impossible, is_combination, rows_of


class Undecided(Exception):
    """The integer `gap` is negative at some points and not at others. Whoever owns its names must split."""

    def __init__(self, gap: Term) -> None:
        self.gap = gap


def is_linear(gap: Term, context: Context) -> bool:
    """Whether `gap` is an integer combination of integer names, plus an integer."""
    return gap.names <= context.integer_names and is_combination(gap)


def always(op: str, gap: Term, context: Context) -> bool:
    """Whether the linear `gap` stands in this relation to 0 everywhere."""
    if op == "==":
        return always(">=", gap, context) and always("<=", gap, context)
    negation = rows_of(Relation(NEGATED[op], gap, ZERO))
    if negation not in context.refuted_rows:
        context.search.spend(0.1)
        context.refuted_rows[negation] = impossible([*negation, *context.rows])
    return context.refuted_rows[negation]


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


def essential(conditions: list[Relation], context: Context) -> list[Relation]:
    """The conditions, without those that the others imply."""
    kept = list(conditions)
    for condition in conditions:
        others = [other for other in kept if other is not condition]
        rows = [*context.rows, *(row for other in others for row in rows_of(other))]
        opposites = ("<", ">") if condition.op == "==" else (NEGATED[condition.op],)
        if others and all(impossible([*rows, *rows_of(replace(condition, op=op))]) for op in opposites):
            kept = others
    return kept
