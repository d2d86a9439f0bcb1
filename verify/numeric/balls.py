"""Exact rationals where they are short, and Arb's balls elsewhere: every value encloses the truth."""

from __future__ import annotations

from collections.abc import Sequence

from flint import arb, arb_mat, fmpq, fmpq_mat

from verify.numeric import matrix_roots, spectra
from verify.numeric.arithmetic import Arithmetic, Undefined, Unsure, Value, is_matrix

_LARGEST_FLOOR = arb(2) ** 100_000
_LONGEST_EXPONENT = 1 << 22


def finite(ball: arb) -> arb:
    if not ball.is_finite():
        raise Unsure("a number is too large to enclose")
    return ball


def middle_of(ball: arb) -> fmpq:
    """A ball's exponent has no limit, and the library aborts on a rational that does not fit in memory."""
    if abs(finite(ball).mid().man_exp()[1]) > _LONGEST_EXPONENT:
        raise Unsure("a number is too long to write out")
    return ball.mid().fmpq()


class Balls(Arithmetic):
    """To be used inside `precision(bits)`. Matrices stay exact up to `exact_size` rows."""

    def __init__(self, bits: int = 256, exact_bits: int = 4096, exact_size: int = 64) -> None:
        super().__init__(bits, exact_bits)
        self.exact_size = exact_size

    def lift(self, x: Value) -> arb:
        return x if type(x) is arb else arb(x)

    def pi(self) -> Value:
        return arb.pi()

    def inexact_sign(self, x: Value) -> int | None:
        ball = self.lift(x)
        return 1 if ball > 0 else -1 if ball < 0 else 0 if ball.is_zero() else None

    def inexact_floor(self, x: Value) -> fmpq:
        ball = self.lift(x)
        if not abs(ball) < _LARGEST_FLOOR or (whole := ball.floor().unique_fmpz()) is None:
            raise Unsure("a number is too close to an integer to round it")
        return fmpq(whole)

    def inexact_call(self, function: str, x: Value) -> Value:
        return finite(abs(self.lift(x)) if function == "abs" else getattr(self.lift(x), function)())

    def inexact_power(self, base: Value, exponent: Value) -> Value:
        return finite(self.lift(base) ** self.lift(exponent))

    def matrix(self, rows: int, columns: int, entries: Sequence[Value]) -> Value:
        if all(type(entry) is fmpq for entry in entries):
            exact = fmpq_mat(rows, columns, entries)
            return exact if max(rows, columns) <= self.exact_size else arb_mat(exact)
        return arb_mat(rows, columns, [self.lift(entry) for entry in entries])

    def alike(self, left: Value, right: Value) -> tuple[Value, Value]:
        if type(left) is fmpq_mat and type(right) in (fmpq_mat, fmpq):
            corner = left[left.nrows() - 1, left.ncols() - 1]
            if max(corner.height_bits(), left[0, 0].height_bits()) <= self.exact_bits:
                return left, right
        return arb_mat(left), arb_mat(right) if is_matrix(right) else self.lift(right)

    def inverse(self, matrix: Value) -> Value:
        try:
            return matrix.inv()
        except ZeroDivisionError:
            if type(matrix) is fmpq_mat:
                raise Undefined("the inverse of a singular matrix") from None
            raise Unsure("a matrix is too close to singular") from None

    def characteristic(self, matrix: Value) -> list[Value]:
        return list(matrix.charpoly().coeffs())

    def spectral(self, measure: str, matrix: Value) -> tuple[Value, bool]:
        return spectra.measure(self, measure, matrix)

    def of_matrix(self, function: str, matrix: Value) -> Value:
        return getattr(matrix_roots, "pseudoinverse" if function == "pinv" else function)(matrix)
