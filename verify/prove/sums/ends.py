"""Moving the ends of sums and products."""

from __future__ import annotations

from collections.abc import Iterable

from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape, tidy
from verify.language.substitution import substitute
from verify.language.tree import (
    INFINITY,
    Binder,
    Fact,
    Name,
    Relation,
    Term,
    apply,
    map_children,
    subterms,
    total,
)
from verify.prove.context import Context, Tier
from verify.prove.numbers.normal.atoms import is_scalar_relation

_MAX_MOVE = 6


def folds_in(*terms: Term) -> list[Binder]:
    """The outermost sums and products."""
    parts = subterms(*terms, under_binders=False)
    return [part for part in parts if isinstance(part, Binder) and part.op in ("sum", "prod")]


def scalar_folds(fact: Fact) -> list[Binder]:
    """The outermost sums and products of numbers, in a relation between numbers."""
    return [whole for whole in folds_in(*sides(fact)) if not shape(whole)] if is_scalar_relation(fact) else []


def term_at(whole: Binder, place: Term) -> Term:
    return substitute(whole.body, {whole.bound[0]: tidy(place)})


def over(whole: Binder, low: Term, high: Term) -> Binder:
    return Binder(whole.op, whole.bound, whole.body, (tidy(low), tidy(high)))


def written_out(whole: Binder) -> Term:
    """A sum of matrices term by term, if it is short."""
    low, high = whole.args
    count = rational_value(tidy(high - low + 1))
    if count is None or count > _MAX_MOVE:
        return whole
    terms = [term_at(whole, low + offset) for offset in range(int(count))]
    return total(terms) if terms else apply("zeros", *dimensions(whole))


def same_terms(first: Binder, second: Binder) -> bool:
    index = Name("#")
    return first.op == second.op and term_at(first, index) == term_at(second, index)


def is_forward(low: Term, high: Term, context: Context) -> bool:
    """Whether the range has exactly high - low + 1 members."""
    return high == INFINITY or bool(
        context.prove(Relation(">=", tidy(high + 1), low), Tier.STANDARD, work=60)
    )


def moved(whole: Binder, target: Binder, context: Context) -> Term | None:
    """`whole` as `target`, which has the same terms, and a few single terms. Equal wherever both are
    defined."""
    gaps = [rational_value(tidy(a - b)) for a, b in zip(whole.args, target.args, strict=True)]
    steps = [int(gap) for gap in gaps if gap is not None and gap.denominator == 1 and abs(gap) <= _MAX_MOVE]
    if len(steps) < 2 or (
        any(steps) and not all(is_forward(b.args[0], b.args[1], context) for b in (whole, target))
    ):
        return None
    result: Term = target
    for first, count, direction in ((target.args[1] + 1, steps[1], 1), (target.args[0], steps[0], -1)):
        for offset in range(min(count, 0), max(count, 0)):
            single, gained = term_at(whole, first + offset), count * direction > 0
            if whole.op == "sum":
                result = result + single if gained else result - single
            else:
                result = result * single if gained else result / single
    return result


def aligned(term: Term, targets: Iterable[Binder], context: Context) -> Term:
    """With each sum and product moved to a target that has the same terms, where one is near."""
    targets = list(targets)
    if not isinstance(term, Binder):
        return map_children(term, lambda child: aligned(child, targets, context))
    if term in targets or term.op not in ("sum", "prod"):
        return term
    for target in targets:
        if same_terms(term, target) and (found := moved(term, target, context)):
            # A term that is set apart may be a sum itself.
            return aligned(
                found, [other for other in targets if not same_terms(term, other)] + [target], context
            )
    for target in targets:
        (low, middle), high = target.args, term.args[1]
        longer = same_terms(term, target) and term.args[0] == low and INFINITY not in (middle, high)
        if longer and is_forward(low, middle, context) and is_forward(middle + 1, high, context):
            rest = over(term, middle + 1, high)
            return target + rest if term.op == "sum" else target * rest
    return term
