"""mpmath as a second opinion. It encloses nothing, so it certifies nothing."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from flint import arb, fmpq
from mpmath import MPContext

from verify.language.shapes import shape
from verify.language.tree import Binder, Term
from verify.numeric.arithmetic import Arithmetic, OutOfReach, Undefined, Unsure, Value
from verify.numeric.derivative_values import DerivativeEvaluation
from verify.numeric.evaluate import Budget, Evaluation, Point
from verify.numeric.facts import CAREFUL, parts
from verify.numeric.mpmath_matrices import Matrix
from verify.numeric.process_state import precision

_LARGEST_ARGUMENT_BITS = 2_000


@lru_cache(maxsize=16)  # making one takes milliseconds; `precision` keeps threads apart
def _context(bits: int) -> Value:
    context = MPContext()
    context.prec = bits
    return context


class Multiprecision(Arithmetic):
    """In a context of its own, apart from `mpmath.mp`. Only short rationals, such as indices, stay exact."""

    def __init__(self, bits: int) -> None:
        super().__init__(bits, exact_bits=32)
        self.mp = _context(bits)

    def lift(self, x: Value) -> Value:
        return self.mp.mpf(int(x.p)) / int(x.q) if type(x) is fmpq else x

    def ball(self, x: Value) -> arb:
        """The same number for Arb, to compare or to print."""
        mantissa, exponent = self.lift(x).man_exp
        return arb((int(mantissa) * (-1 if x < 0 else 1), int(exponent)))

    def pi(self) -> Value:
        return +self.mp.pi

    def inexact_sign(self, x: Value) -> int:
        return int(self.mp.sign(x))

    def inexact_floor(self, x: Value) -> fmpq:
        return fmpq(int(self.mp.floor(self._modest(x))))

    def inexact_call(self, function: str, x: Value) -> Value:
        if function == "exp" and self.mp.mag(self.lift(x)) > 32:
            # For an integer mpmath takes a power of e, which is slow where the integer is long.
            return self.mp.exp(self.mp.fadd(self._modest(x), 0.5, exact=True)) / self.mp.exp(0.5)
        return abs(x) if function == "abs" else getattr(self.mp, function)(self._modest(x))

    def inexact_power(self, base: Value, exponent: Value) -> Value:
        return self.lift(base) ** self._modest(exponent)

    def _modest(self, x: Value) -> Value:
        if self.mp.mag(self.lift(x)) > _LARGEST_ARGUMENT_BITS:
            raise OutOfReach("a number is too large for mpmath")
        return self.lift(x)

    def matrix(self, rows: int, columns: int, entries: Sequence[Value]) -> Matrix:
        lifted = [self.lift(entry) for entry in entries]
        return Matrix(self.mp, [lifted[i * columns : (i + 1) * columns] for i in range(rows)])

    def alike(self, left: Value, right: Value) -> tuple[Value, Value]:
        return left, self.lift(right)

    def inverse(self, matrix: Matrix) -> Matrix:
        return matrix.inverse()

    def characteristic(self, matrix: Matrix) -> list[Value]:
        return matrix.characteristic()

    def spectral(self, measure: str, matrix: Matrix) -> tuple[Value, bool]:
        cells = self.mp.matrix((matrix.transpose() * matrix if measure == "norm" else matrix).rows)
        try:
            if cells.rows == 1:
                roots = [cells[0, 0]]
            elif measure == "norm" or cells == cells.T:
                roots = list(self.mp.eigsy(cells, eigvals_only=True))
            else:
                roots = self.mp.eig(cells, right=False)
        except RuntimeError:
            raise Unsure("mpmath's eigenvalues did not converge") from None
        if measure in ("norm", "rho"):
            radius = max(map(abs, roots))
            return self.mp.sqrt(radius) if measure == "norm" else radius, False
        return (max if measure == "lambda_max" else min)(map(self.mp.re, roots)), False

    def of_matrix(self, function: str, matrix: Matrix) -> Value:
        """From the singular values, of which one that is lost in rounding counts as 0."""
        mp = self.mp
        try:
            left, values, right = mp.svd_r(mp.matrix(matrix.rows))
        except RuntimeError:
            raise Unsure("mpmath's singular values did not converge") from None
        noise = mp.ldexp(max(values), -3 * self.bits // 4)
        if function == "rank":
            return fmpq(sum(value > noise for value in values))
        exponent = -1 if function == "pinv" else mp.mpf(1) / 2
        middle = mp.diag([value**exponent if value > noise else 0 for value in values])
        return Matrix(mp, (right.T * middle * left.T).tolist())


class _Integrating(DerivativeEvaluation):
    def integral(self, term: Binder) -> Value:
        from verify.numeric.quadrature.areas import integral_value

        return integral_value(self, term, _by_mpmath)


def _by_mpmath(at: Evaluation, body: Term, name: str, low: Value, high: Value) -> Value:
    arithmetic = at.arithmetic
    if shape(body) or not isinstance(arithmetic, Multiprecision):
        raise OutOfReach("mpmath integrates numbers only")
    ends = map(arithmetic.lift, (low, high))
    return arithmetic.mp.quad(lambda x: arithmetic.lift(at.at({name: x}).value(body)), [*ends], maxdegree=7)


def second_opinion(
    terms: Sequence[Term], enclosures: Sequence[Value], point: Point, digits: int, work: int
) -> list[Value] | None:
    """The terms by mpmath, at rising precision until they match their enclosures to that many digits."""
    budget = Budget(work)
    for bits in (4 * digits + 128, 8 * digits + 512):
        arithmetic = Multiprecision(bits)
        with precision(bits):
            try:
                values = list(map(_Integrating(arithmetic, point, budget).side, terms))
            except OutOfReach:
                return None
            except (Undefined, Unsure):
                continue
            pairs = list(zip(values, enclosures, strict=True))
            if all(_matches(arithmetic, value, enclosure, digits) for value, enclosure in pairs):
                return [
                    arithmetic.ball(value) * arb(1, (1, 8 - bits))
                    if isinstance(value, arithmetic.mp.mpf)
                    else known
                    for value, known in pairs
                ]
    return None


def _matches(arithmetic: Multiprecision, value: Value, enclosure: Value, digits: int) -> bool:
    if isinstance(enclosure, float):
        return bool(value == enclosure)
    known = [CAREFUL.lift(x) for x in parts(CAREFUL, enclosure)]
    tolerance = max(x.abs_lower() for x in known) * arb(10) ** -(digits + 2)
    tolerance = tolerance if tolerance > 0 else arb(10) ** -(digits + 2)
    found = map(arithmetic.ball, parts(arithmetic, value))
    return all(abs(x - y) < tolerance for x, y in zip(found, known, strict=True))
