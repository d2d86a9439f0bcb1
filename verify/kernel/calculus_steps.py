"""Derivatives and integrals, and inequalities from the sign of a derivative or from interval arithmetic."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from verify.kernel.approaches import at_infinity
from verify.kernel.derivatives import continuity_conditions, derivative, differential, plus
from verify.kernel.evident import SIGNS
from verify.kernel.interval_values import Interval, interval_value
from verify.kernel.limit_steps import CONTINUOUS
from verify.kernel.points.reckoning import bits
from verify.kernel.premises import Step, body_at
from verify.kernel.refusals import Meter, Rejected, insist
from verify.kernel.settled_terms import INFINITIES, TENDS, compares_numbers, defined, settle, unwrapped
from verify.kernel.sum_steps import conclude, term_of
from verify.language import smoothness, tree
from verify.language.definedness import can_be_undefined
from verify.language.fact_terms import names_in, sides
from verify.language.input_limits import rational_value
from verify.language.substitution import substitute
from verify.language.tree import FLIPPED, ONE, ZERO, Binder, Name, Relation, Term, number

DIRECTLY, FROM_CENTRE, DIGITS = ".", "~", 20
_UNBROKEN = CONTINUOUS | {"^", "asin", "acos", "T", "scalar", "trace", "det", "norm", "block", "row"}
_ELSEWHERE = "it is not about the values of the function at these points"


def differentiated(step: Step) -> None:
    """A derivative exists, or is its formula. A gradient G gives the differential trace(G^T*H) for every H."""
    side = sides(step.fact)[0]
    whole = unwrapped(side)
    polynomial = "polynomial" in step.raw and step.text("polynomial") is not None
    needs = smoothness.needs(whole, polynomial, step.setting.meter.spend)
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
    closed, inside = (between(start, Name(name), way) + between(Name(name), end, way) for way in ("<=", "<"))
    _require_continuous(step, Name(name), function, closed)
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


def antiderivative(step: Step) -> None:
    """Inside, the body compares with F' plus the bodies in `rest`: so the whole does with F's rise plus `rest`.
    F is continuous up to each end, or has one of the `limits` there. Only an equation shows convergence."""
    (whole, low, high), op, loose = _integral(step), getattr(step.fact, "op", "=="), list[Term]()
    function, limits, rest = step.term("function"), step.terms("limits"), step.term("rest")
    x = Name(step.fresh_names(1, rest, *limits.values())[0])
    slope = _slope(function, x.name, step.setting.meter)
    others = term_of(rest, x, whole.args, loose, whole.op)
    insist(not loose and op != "!=", "it must compare integrals over one range")
    step.require(*map(defined, filter(can_be_undefined, [rest] if op == "==" else [rest, whole])))
    for key, value in limits.items():
        end, inwards = (low, x) if key == "low" else (high, -x)
        way = -inwards if end in INFINITIES else end + 1 / inwards
        step.require(Relation(TENDS, at_infinity(_at(function, x.name, way), x.name), value))
    first, last = ("<" if key in limits else "<=" for key in ("low", "high"))
    _require_continuous(step, x, function, between(low, x, first) + between(x, high, last))
    _require_continuous(step, x, slope, inside := between(low, x) + between(x, high))
    for fact in (defined(body_at(whole, x)), Relation(op, body_at(whole, x), plus(slope, others))):
        step.require_under([x.name], inside, fact)
    if op != "==" or limits or any(x.name in names_in(*part.assumptions) for part in step.discharges):
        step.require(*between(low, high, "<" if limits or "=" not in op else "<="))  # else all x will do
    start, end = (limits.get(key) or _at(function, x.name, at) for key, at in (("low", low), ("high", high)))
    if step.fact != defined(whole):
        conclude(step, end - start + rest, op)


def integrable(step: Step) -> None:
    """The body is continuous on the closed interval; or inside it, and no larger than that of `bound`."""
    whole, low, high = _integral(step)
    x = Name(step.fresh_names(1, bound := step.term("bound", whole))[0])
    if not (isinstance(bound, Binder) and (bound.op, bound.args) == (whole.op, whole.args)):
        raise Rejected("its bound must be an integral over the same range")
    insist(step.fact == defined(whole), "it must say that an integral is defined")
    step.require(*between(low, high, "<="))
    body, op = body_at(whole, x), "<=" if bound == whole and {low, high}.isdisjoint(INFINITIES) else "<"
    _require_continuous(step, x, body, inside := between(low, x, op) + between(x, high, op))
    if op == "<":
        step.require(defined(bound))
        step.require_under([x.name], inside, Relation("<=", tree.apply("abs", body), body_at(bound, x)))


def subdivision(step: Step) -> None:
    """It is defined if its pieces are, and is their sum: those on each side of `at`, or else itself reversed."""
    whole, low, high = _integral(step)
    at = step.term("at", whole)
    halves = replace(whole, args=(low, at)) + replace(whole, args=(at, high))
    step.require(defined(value := -replace(whole, args=(high, low)) if at == whole else halves))
    if step.fact != defined(whole):
        conclude(step, value)


def between(low: Term, high: Term, op: str = "<") -> list[Relation]:
    return [] if low == -tree.INFINITY or high == tree.INFINITY else [Relation(op, low, high)]


def _integral(step: Step) -> tuple[Binder, Term, Term]:
    if not (isinstance(whole := sides(step.fact)[0], Binder) and whole.op == "integral"):
        raise Rejected("it must speak of an integral")
    step.require(*map(defined, filter(can_be_undefined, whole.args)))
    return whole, whole.args[0], whole.args[1]


def _require_continuous(step: Step, x: Name, function: Term, where: list[Relation]) -> None:
    moving = (part for part in tree.subterms(function) if x.name in part.names and part != x)
    insist(all(getattr(part, "op", "") in _UNBROKEN for part in moving), "it is not continuous by its form")
    for fact in (defined(function), *continuity_conditions(function, x.name)):
        step.require_under([x.name], where, fact)
