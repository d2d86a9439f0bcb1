"""An integral at a point: exact for a polynomial, enclosed by Arb for most else, and otherwise estimated."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import pairwise

from flint import arb, fmpq, fmpq_mat

from verify.language.shapes import dimensions, shape, zero_like
from verify.language.substitution import fresh, substitute
from verify.language.term_parts import INFINITIES
from verify.language.tree import Binder, Name, Term, apply
from verify.numeric.arithmetic import NOUGHT, UNIT, OutOfReach, Undefined, Unsure, Value, entries_of
from verify.numeric.balls import Balls
from verify.numeric.evaluate import Evaluation
from verify.numeric.process_state import precision
from verify.numeric.quadrature.far_ends import FarOut
from verify.numeric.quadrature.holomorphic import BITS, GOAL, Extension, extends
from verify.numeric.quadrature.integrands import breaks, degree, in_few_words

Method = Callable[[Evaluation, Term, str, Value, Value], Value]  # for a piece, with no known break inside
_HIGHEST_DEGREE = 40
_CUTS = (4, 7, 10, 16, 32, 64, 200)  # the binary logarithms of the U that are tried
_STRIPS = 128
_SETTLED = 1e-4


def integral_value(at: Evaluation, whole: Binder, method: Method | None = None) -> Value:
    """`method` stands in for ball arithmetic."""
    [name], (low, high) = whole.bound, (at.side(x) if x in INFINITIES else at.value(x) for x in whole.args)
    body, is_finite = in_few_words(whole.body, name), float not in (type(low), type(high))
    if is_finite and (count := degree(at, body, name)) is not None and count <= _HIGHEST_DEGREE:
        return _by_interpolation(at, body, name, low, high, count)
    if not (way := at.arithmetic.order(high, low)):
        if not is_finite:
            raise OutOfReach("both ends of an integral are at the same infinity")
        return _zero(at, body)
    low, high = (low, high)[::way]
    cuts = breaks(at, body, name, low, high) or [NOUGHT] * (type(low) is float is type(high))
    count = degree(at, body, name, in_pieces=True) if is_finite else None
    areas, unsure = [], None
    for start, end in pairwise([low, *cuts, high]):
        try:
            if count is not None and count <= _HIGHEST_DEGREE:
                areas.append(_by_interpolation(at, body, name, start, end, count))
            else:
                areas.append((method or _in_balls)(at, body, name, start, end))
        except Unsure as error:
            unsure = error  # another piece may yet diverge
    if unsure:
        raise unsure
    return at.weighted(areas, [fmpq(way)] * len(areas))


def _zero(at: Evaluation, body: Term) -> Value:
    return at.value(zero_like(body)) if shape(body) else NOUGHT


@cache
def _rule(count: int) -> tuple[list[fmpq], list[fmpq]]:
    """Newton and Cotes: points inside [0, 1], and the weights that are exact up to this degree."""
    points = [fmpq(2 * k + 1, 2 * count + 2) for k in range(count + 1)]
    powers = fmpq_mat([[point**k for point in points] for k in range(count + 1)])
    weights = powers.solve(fmpq_mat([[fmpq(1, k + 1)] for k in range(count + 1)]))
    return points, weights.entries()


def _between(at: Evaluation, low: Value, high: Value, share: Value) -> Value:
    return at.arithmetic.add(low, at.arithmetic.multiply(at.arithmetic.subtract(high, low), share))


def _by_interpolation(at: Evaluation, body: Term, name: str, low: Value, high: Value, count: int) -> Value:
    width = at.arithmetic.subtract(high, low)
    if at.arithmetic.sign(width) == 0:
        return _zero(at, body)
    shares, weights = _rule(count)
    values = [at.at({name: _between(at, low, high, share)}).value(body) for share in shares]
    return at.weighted([at.weighted(values, weights)], [width])


def _in_balls(at: Evaluation, body: Term, name: str, low: Value, high: Value) -> Value:
    if not isinstance(at.arithmetic, Balls):
        raise OutOfReach("this integral is found in ball arithmetic only")
    if float in (type(low), type(high)):
        middle = at.arithmetic.add(high, -UNIT) if type(low) is float else at.arithmetic.add(low, UNIT)
    else:
        middle = _between(at, low, high, fmpq(1, 2))
        _look_for_gaps(at, body, name, low, high)
    if not extends(at, body, name):
        return _roughly(at, body, name, low, high)
    if shape(body):
        rows, columns = map(at.dimension, dimensions(body))
        return at.tabulate(
            rows, columns, lambda i, j: _in_balls(at, apply("entry", body, i + 1, j + 1), name, low, high)
        )
    with precision(max(BITS, at.arithmetic.bits)):
        plain, lift = Extension(at, body, name), at.arithmetic.lift
        is_regular = [type(end) is not float and plain.is_regular_at(lift(end)) for end in (low, high)]
        ends = [*zip((-1, 1), (low, high), is_regular, strict=True)]
        tails = [(way, *_tail(at, body, name, middle, end)) for way, end, regular in ends if not regular]
        points = [lift(end if regular else middle) for _, end, regular in ends]
    with precision(BITS):
        area = Extension(at, body, name).integral(*points) if any(is_regular) else arb(0)
        area += sum((way * (tail + head()) for way, tail, head in tails), arb(0))
    at.basis.methods.append("Arb's rigorous quadrature" + ", with a bound at an improper end" * bool(tails))
    return area


def _look_for_gaps(at: Evaluation, body: Term, name: str, low: Value, high: Value) -> None:
    """A body that has no value on a whole ball has no integral. At a single point it may have none."""
    for share in (fmpq(1, 97), fmpq(47, 101), fmpq(102, 103)):
        with suppress(Unsure):
            place = at.arithmetic.lift(_between(at, low, high, share))
            at.at({name: place + arb(0, (abs(place) + 1).upper()) / 2**100}).value(body)


def _tail(at: Evaluation, body: Term, name: str, middle: Value, end: Value) -> tuple[arb, Callable[[], arb]]:
    """From the middle to an improper end, as u goes from 1 to oo: the part from some U on, and the one before."""
    u, near, far = (Name(fresh(word, at.values, body)) for word in ("u", "near", "far"))
    grown, shrunk = apply("exp", u), apply("exp", -u)  # the part before U is integrated over log(u)
    if type(end) is float:
        way = 1 if end > 0 else -1
        there, moved = at.at({near.name: middle}), way * substitute(body, {name: near + way * (u - 1)})
        stretched = substitute(moved * u, {u.name: grown})
    else:
        there = at.at({near.name: middle, far.name: end})
        moved = substitute(body, {name: far + (near - far) / u}) * (far - near) / u**2
        stretched = substitute(body, {name: far + (near - far) * shrunk}) * (far - near) * shrunk
    best: tuple[int, arb] | None = None
    for cut in _CUTS:
        with suppress(Unsure):
            if (tail := FarOut(there, u.name, arb(2) ** cut).integral(moved)) is None:
                place = ("oo" if end > 0 else "-oo") if type(end) is float else _text(at, end)
                raise Undefined(f"the integral diverges at {place}")
            if tail.is_finite() and (best is None or tail.rad() < best[1].rad()):
                best = cut, tail
                if tail.rad() < arb(2) ** -GOAL:
                    break
    if best is None:
        raise Unsure("an integral could not be shown to converge")
    last = best[0]
    return best[1], lambda: Extension(there, stretched, u.name).integral(arb(0), last * arb(2).log())


def _text(at: Evaluation, point: Value) -> str:
    return str(point) if type(point) is fmpq else f"about {float(at.arithmetic.lift(point)):.6g}"


def _roughly(at: Evaluation, body: Term, name: str, low: Value, high: Value) -> Value:
    """An estimate from two rules; or where certainty is needed, the body's range on each of many strips."""
    if float in (type(low), type(high)):
        raise OutOfReach("no method finds this integral")
    arithmetic = at.arithmetic
    try:
        if arithmetic.careful:
            with suppress(Unsure):
                edges = [
                    arithmetic.lift(_between(at, low, high, fmpq(k, _STRIPS))) for k in range(_STRIPS + 1)
                ]
                strips = [at.at({name: x.union(y)}, Balls()).value(body) for x, y in pairwise(edges)]
                width = arithmetic.divide(arithmetic.subtract(high, low), fmpq(_STRIPS))
                return at.weighted(strips, [width] * _STRIPS)
        coarse, fine = (_by_interpolation(at, body, name, low, high, count) for count in (6, 10))
    except Undefined:
        raise Unsure("the integrand is undefined at a point") from None
    pairs = zip(*(map(arithmetic.lift, entries_of(x)) for x in (coarse, fine)), strict=True)
    balls = [y + arb(0, 16 * (x - y).abs_upper()) for x, y in pairs]
    if not all(ball.rad() < (1 + abs(ball)) * _SETTLED for ball in balls):
        raise Unsure("the estimates of an integral do not settle")
    at.basis.rigorous = False
    return arithmetic.matrix(fine.nrows(), fine.ncols(), balls) if shape(body) else balls[0]
