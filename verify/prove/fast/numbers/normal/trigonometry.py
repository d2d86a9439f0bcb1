"""Normal forms of trigonometric functions: angles are taken apart by the addition formulas."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from verify.language.tree import PI, apply
from verify.prove.fast.numbers.normal.atoms import Atoms
from verify.prove.fast.numbers.normal.powers import in_units, power
from verify.prove.fast.numbers.normal.signs import NONNEGATIVE, side
from verify.prove.ratios import ONE, ZERO, Ratio

Turn = tuple[Ratio, Ratio]  # the cosine and the sine of an angle
_MAX_MULTIPLE = 24
_INVERSES = ("asin", "acos", "atan")


def _added(first: Turn, second: Turn) -> Turn:
    return first[0] * second[0] - first[1] * second[1], first[1] * second[0] + first[0] * second[1]


def _repeated(algebra: Atoms, turn: Turn, count: int) -> Turn:
    result = ONE, ZERO
    for _ in range(abs(count)):
        cosine, sine = _added(result, turn)
        result = algebra.reduced(cosine), algebra.reduced(sine)
    return result[0], result[1] * (1 if count > 0 else -1)


def _sqrt(algebra: Atoms, value: Ratio | int) -> Ratio:
    return power(algebra, Ratio.of(value), ONE / 2)


def _atoms(algebra: Atoms, angle: Ratio) -> tuple[int, int]:
    known = ("cos", (angle,), None) in algebra.by_key
    sine, cosine = (algebra.atom(apply(op, algebra.term(angle)), op, angle) for op in ("sin", "cos"))
    if not known:
        algebra.relations[cosine] = (2, 1 - Ratio.generator(sine) ** 2)
        for index, op in ((sine, "sin"), (cosine, "cos")):
            algebra.applications[op, angle] = Ratio.generator(index)
            algebra.bound(index, 1, -ONE)
            algebra.bound(index, -1, ONE)
        signs, pi = algebra.sign(angle), algebra.ratio(PI)
        if direction := side(signs):
            algebra.bound(sine, -direction, angle, strict=0 not in signs)
            if (room := algebra.sign(pi - angle * direction)) <= NONNEGATIVE:
                algebra.bound(sine, direction, ZERO, strict=0 not in signs | room)
        if (room := algebra.sign(pi / 2 - angle) | algebra.sign(pi / 2 + angle)) <= NONNEGATIVE:
            algebra.bound(cosine, 1, ZERO, strict=0 not in room)
    return cosine, sine


def _piece(algebra: Atoms, amount: Fraction, piece: Ratio) -> Turn:
    pi = algebra.ratio(PI)
    if piece == pi and 12 % amount.denominator == 0:
        quarters, twelfths = divmod(int(amount * 12) % 24, 6)
        small = ONE, ZERO
        if twelfths:
            two, six = _sqrt(algebra, 2), _sqrt(algebra, 6)
            small = _repeated(algebra, ((six + two) / 4, (six - two) / 4), twelfths)
        return _added(small, _repeated(algebra, (ZERO, ONE), quarters))
    if algebra.is_integer(half_turns := piece * amount / pi):
        return power(algebra, -ONE, half_turns), ZERO
    atom = algebra.atoms[piece.generators[0]] if piece.generators else None
    whole = amount.denominator == 1 and abs(amount) <= _MAX_MULTIPLE
    if atom and atom.op in _INVERSES and whole and piece == Ratio.generator(piece.generators[0]):
        (value,) = atom.args
        other = _sqrt(algebra, 1 + value * value if atom.op == "atan" else 1 - value * value)
        turn = (ONE / other, value / other) if atom.op == "atan" else (other, value)
        return _repeated(algebra, (turn[1], turn[0]) if atom.op == "acos" else turn, int(amount))
    unit, coarser = in_units(algebra, ("angle", piece), amount, _MAX_MULTIPLE)
    cosine, sine = map(Ratio.generator, _atoms(algebra, piece * unit))
    if coarser:
        values = _repeated(algebra, (cosine, sine), int(coarser / unit))
        old_cosine, old_sine = _atoms(algebra, piece * coarser)
        algebra.define(old_sine, values[1])
        algebra.define(old_cosine, values[0])
    return _repeated(algebra, (cosine, sine), int(amount / unit))


def turn(algebra: Atoms, angle: Ratio) -> Turn:
    result = ONE, ZERO
    for amount, piece in angle.summands():
        result = _added(result, _piece(algebra, amount, piece))
    algebra.applications["cos", angle], algebra.applications["sin", angle] = result
    return result


def _tangent(algebra: Atoms, angle: Ratio) -> Ratio:
    cosine, sine = turn(algebra, angle)
    return sine / cosine


def _inverse(algebra: Atoms, op: str, value: Ratio) -> Ratio:
    """asin or atan: both are odd and increasing, with values between -pi/2 and pi/2."""
    pi = algebra.ratio(PI)
    if not value or value.lead < 0:
        return -_inverse(algebra, op, -value) if value else ZERO
    squares: dict[str, tuple[Fraction | int, ...]] = {
        "asin": (Fraction(1, 4), Fraction(1, 2), Fraction(3, 4), 1),
        "atan": (Fraction(1, 3), 1, 3, 0),
    }
    for square, divisor in zip(squares[op], (6, 4, 3, 2), strict=True):
        if square and algebra.is_zero(value * value - square) and side(algebra.sign(value)):
            return pi / divisor * side(algebra.sign(value))
    index = algebra.atom(apply(op, algebra.term(value)), op, value)
    algebra.applications[op, value] = Ratio.generator(index)
    algebra.bound(index, -1, pi / 2, strict=op == "atan")
    algebra.bound(index, 1, -pi / 2, strict=op == "atan")
    if direction := side(signs := algebra.sign(value)):
        algebra.bound(index, direction, ZERO, strict=0 not in signs)
        algebra.bound(index, direction if op == "asin" else -direction, value, strict=0 not in signs)
    return Ratio.generator(index)


FUNCTIONS: dict[str, Callable[..., Ratio]] = {
    "cos": lambda algebra, angle: turn(algebra, angle)[0],
    "sin": lambda algebra, angle: turn(algebra, angle)[1],
    "tan": _tangent,
    "asin": lambda algebra, value: _inverse(algebra, "asin", value),
    "acos": lambda algebra, value: algebra.ratio(PI) / 2 - _inverse(algebra, "asin", value),
    "atan": lambda algebra, value: _inverse(algebra, "atan", value),
}
