"""Derivatives, and inequalities from the sign of a derivative or from interval arithmetic."""

from __future__ import annotations

from fractions import Fraction

from verify.kernel.derivatives import continuity_conditions, derivative, differential
from verify.kernel.evident import SIGNS
from verify.kernel.interval_values import Interval, interval_value
from verify.kernel.points.reckoning import bits
from verify.kernel.premises import Step, body_at
from verify.kernel.refusals import Meter, Rejected, insist
from verify.kernel.settled_terms import as_matrix, compares_numbers, defined, settle
from verify.kernel.sum_steps import conclude
from verify.language import smoothness
from verify.language.input_limits import rational_value
from verify.language.tree import FLIPPED, ONE, ZERO, Binder, Name, Relation, Term, number, sides, substitute

DIRECTLY, FROM_CENTRE, DIGITS = ".", "~", 20
_ELSEWHERE = "it is not about the values of the function at these points"


def differentiated(step: Step) -> None:
    """A derivative exists, or is its formula. A gradient G gives the differential trace(G^T*H) for every H."""
    side = sides(step.fact)[0]
    whole = as_matrix(side) if getattr(side, "op", "") == "scalar" else side
    needs = smoothness.needs(
        whole, "polynomial" in step.raw and step.text("polynomial"), step.setting.meter.spend
    )
    if needs is None or not isinstance(whole, Binder):
        raise Rejected("it must be about a derivative of a term that is smooth by its form")
    step.require(defined(point := whole.args[-1]), defined(body_at(whole, point)), *needs)
    if step.fact == defined(side):
        return
    along, value = smoothness.direction(whole, *sides(step.fact)), sides(step.fact)[-1]
    slope = differential(whole, along, step)
    is_by_trace = along != ONE and step.expands_to_zero(settle(slope - smoothness.inner(value, along)))
    conclude(step, value if is_by_trace else smoothness.by_entries(slope, along))


def mean_value(step: Step) -> None:
    """f(b) - f(a) is f'(t)*(b - a) for some t strictly between, so f(a) and f(b) compare as 0 and f' do."""
    fact, (name, function, start, end) = _comparison(step), _curve(step)
    insist((fact.left, fact.right) == (_at(function, name, start), _at(function, name, end)), _ELSEWHERE)
    step.require(Relation("<=" if "=" in fact.op else "<", start, end))
    _require_derivative(step, name, function, start, end, 1, FLIPPED[fact.op])


def concavity(step: Step) -> None:
    """Where f'' <= 0, f is above its chord; strictly inside, if f'' < 0. So at `point` it is above 0."""
    fact, (name, function, start, end), point = _comparison(step), _curve(step), step.term("point")
    insist(
        fact.op in (">", ">=") and (fact.left, fact.right) == (_at(function, name, point), ZERO), _ELSEWHERE
    )
    step.require(Relation(fact.op, point, start), Relation(fact.op, end, point))
    step.require(*(Relation(">=", _at(function, name, place), ZERO) for place in (start, end)))
    _require_derivative(step, name, function, start, end, 2, FLIPPED[fact.op])


def _comparison(step: Step) -> Relation:
    if not compares_numbers(step.fact) or step.fact.op == "!=":
        raise Rejected("it must be an equation or an inequality between numbers")
    return step.fact


def _curve(step: Step) -> tuple[str, Term, Term, Term]:
    function, start, end = map(step.term, ("function", "start", "end"))
    return step.fresh_names(1, start, end)[0], function, start, end


def _at(function: Term, name: str, point: Term) -> Term:
    return settle(substitute(function, {name: point}))


def _require_derivative(
    step: Step, name: str, function: Term, start: Term, end: Term, order: int, op: str
) -> None:
    """The function is continuous from start to end. Inside, its derivative of this order exists and is `op` 0."""
    closed, inside = (
        [Relation(way, start, Name(name)), Relation(way, Name(name), end)] for way in ("<=", "<")
    )
    for fact in (defined(function), *continuity_conditions(function, name)):
        step.require_under([name], closed, fact)
    for _ in range(order):
        function = _slope(function, name, step.setting.meter)
        step.require_under([name], inside, defined(function))
    step.require_under([name], inside, Relation(op, function, ZERO))


def _slope(function: Term, name: str, meter: Meter) -> Term:
    if (slope := derivative(function, name)) is None:
        raise Rejected(f"the function is not smooth in {name}")
    meter.spend(function.weight + slope.weight)
    return settle(slope)


def enclosure(step: Step) -> None:
    """The names lie in a box, which `cuts` halves until interval arithmetic shows the relation on each part.

    A word of `cuts` is the name to halve the next part along, or else says how that part is enclosed.
    """
    if not compares_numbers(fact := step.fact):
        raise Rejected("it must compare numbers")
    gap, digits = fact.left - fact.right, int(_rational(step.term("digits", number(DIGITS))))
    lows, highs = (step.terms(key) if gap.names else {} for key in ("lows", "highs"))
    insist(lows.keys() == highs.keys() == gap.names, "each name needs an interval")
    for name in lows:
        step.require(Relation(">=", Name(name), lows[name]), Relation("<=", Name(name), highs[name]))
    parts = [{name: (_rational(lows[name]), _rational(highs[name])) for name in lows}]
    for word in step.text("cuts").split() if gap.names else DIRECTLY:
        insist(parts, "there are more cuts than parts")
        if word in (box := parts.pop()):
            low, high = box[word]
            step.setting.meter.spend(len(box) + (bits(low) + bits(high)) // 2)
            parts += [{**box, word: half} for half in (((low + high) / 2, high), (low, (low + high) / 2))]
        else:
            low, high = enclosed(gap, box, step.setting.meter, digits, centred=word == FROM_CENTRE)
            signs = range((low > 0) - (low < 0), (high > 0) - (high < 0) + 1)
            insist(SIGNS[fact.op].issuperset(signs), "an enclosure does not show it")
    insist(not parts, "a part of the box is left out")


def enclosed(term: Term, box: dict[str, Interval], meter: Meter, digits: int, *, centred: bool) -> Interval:
    """By the mean value theorem, it differs from its value at the centre by at most slope*distance."""
    direct = interval_value(term, box, meter, digits)  # which also shows that it is defined on the box
    if not centred:
        return direct
    centre = {name: ((low + high) / 2,) * 2 for name, (low, high) in box.items()}
    low, high = interval_value(term, centre, meter, digits)
    slopes = {name: interval_value(_slope(term, name, meter), box, meter, digits) for name in box}
    spread = sum(max(map(abs, slopes[name])) * (box[name][1] - box[name][0]) / 2 for name in box)
    return low - spread, high + spread


def _rational(term: Term) -> Fraction:
    if (value := rational_value(term)) is None:
        raise Rejected("the ends of a box, and its digits, are rational numbers")
    return value
