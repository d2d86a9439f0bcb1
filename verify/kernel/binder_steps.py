"""Steps that speak of every index at once."""

from __future__ import annotations

from verify.kernel.premises import Step, body_at, inside
from verify.kernel.refusals import Rejected, insist
from verify.kernel.settled_terms import DEFINED, defined, put, settle_fact
from verify.language.definedness import conditions, in_range, is_infinite
from verify.language.shapes import shape
from verify.language.tree import EXTREMES, Binder, Name, Property, Relation


def termwise(step: Step) -> None:
    """Equal terms give equal sums, products and matrices; smaller terms give a smaller finite sum.

    And a series is defined if its terms are, and equal those of one that is defined.
    """
    match step.fact:
        case Relation(op, Binder() as left, Binder() as right) if left.args == right.args:
            insist(left.op == right.op, "its sides must be binders of one kind")
            is_ordered = op in ("<=", ">=") and left.op == "sum" and not is_infinite(left)
            insist(op == "==" or is_ordered, f"{op} does not pass from the terms to the whole")
            names = step.fresh_names(len(left.bound))
            ranges, body = inside(left, names)
            step.require_under(names, ranges, Relation(op, body, inside(right, names)[1]))
        case Property(Binder("sum") as series, "defined") if isinstance(like := step.term("like"), Binder):
            insist((like.op, like.args) == ("sum", series.args), "the two sums must have one range")
            step.require(defined(like))
            names = step.fresh_names(1, like)
            ranges, body = inside(series, names)
            for fact in (defined(body), Relation("==", body, inside(like, names)[1])):
                step.require_under(names, ranges, fact)
        case _:
            raise Rejected("its sides must be binders of one kind, over one range")


def extremum(step: Step) -> None:
    """No term, such as that `at` an index, lies beyond a maximum or minimum `of` them all.

    It is one of finitely many terms: so with no `at`, a fact holds if it does whichever term that is.
    """
    whole = step.term("of")
    if not (isinstance(whole, Binder) and whole.op in EXTREMES):
        raise Rejected("the witness needs a maximum or a minimum")
    step.require_any(conditions(whole))
    if "at" in step.raw:
        step.require(*in_range(at := step.term("at"), *whole.args))
        bound = Relation(">=" if whole.op == "maximum" else "<=", whole, body_at(whole, at))
        return insist(step.fact == settle_fact(bound), "it does not compare that term with them all")
    names = step.fresh_names(1, whole)
    ranges, body = inside(whole, names)
    step.require_under(names, [*ranges, Relation("==", whole, body)], step.fact)


def induction(step: Step) -> None:
    """`formula` holds at `start`, and passes from each integer below `end` to the next: so it holds at `end`."""
    formula, start, end = step.formula("formula"), step.term("start"), step.term("end")
    insist(not (shape(start) or shape(end)), "induction runs over numbers")
    [name] = step.fresh_names(1, start, end)
    index = Name(name)
    insist(step.fact == put(formula, {name: end}), "it is not the formula at the end")
    step.require(Property(start, "integer"), Property(end, "integer"), Relation(">=", end, start))
    step.require(put(formula, {name: start}))
    if isinstance(formula, Property) and formula.name == DEFINED:
        step.require(defined(end))  # an undefined end has an integer value too
    step.require_under([name], [*in_range(index, start, end - 1), formula], put(formula, {name: index + 1}))
