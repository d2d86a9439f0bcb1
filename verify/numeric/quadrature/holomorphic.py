"""Arb's rigorous quadrature. It bounds its error by the body's values on complex balls about the path."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import acb, acb_mat, arb

from verify.language.definedness import is_infinite
from verify.language.shapes import shape
from verify.language.term_parts import is_a, is_binder, op_of
from verify.language.tree import Name, Term, children
from verify.numeric.arithmetic import OutOfReach, Undefined, Unsure, Value, is_matrix
from verify.numeric.balls import Balls
from verify.numeric.closed_forms import Form
from verify.numeric.evaluate import Evaluation, compiled
from verify.numeric.quadrature.integrands import LINEAR, degree

BITS, GOAL = 448, 174  # the working precision leaves room for points that are very near an end
_MOST_VALUES = 16_000
_NEAR = 2.0**-60
_FUNCTIONS = ("*", "/", "^", "det", "exp", "log", "sin", "cos", "atan", "abs", "floor", "factorial", "gamma")


def extends(at: Evaluation, term: Term, name: str) -> bool:
    """Whether `Holomorphic` knows each operation that `name` is under."""
    if name not in term.names or isinstance(term, Name):
        return True
    if is_binder(term, "integral"):
        return degree(at, term, name) is not None
    op, parts = op_of(term), children(term)
    if op in ("entry", "sum", "prod", "matrix") or (op == "^" and shape(term)):
        is_fixed = not is_infinite(term) and all(name not in part.names for part in parts[1:])
        return is_fixed and extends(at, parts[0], name)
    return is_a(term, *LINEAR, *_FUNCTIONS) and all(extends(at, part, name) for part in parts)


def _finite(z: acb) -> acb:
    if not z.is_finite():
        raise Unsure("the integrand is not bounded here")
    return z


class Holomorphic(Balls):
    """Real numbers keep their meaning. A complex ball has a value only where it is clear of every branch cut.

    So a finite integral also shows that the body is defined on the path. Only abs and floor are ever allowed
    to be other than holomorphic, and then `strictly` is false.
    """

    strictly = True

    def lift(self, x: Value) -> Value:
        return x if type(x) is acb else super().lift(x)

    def inexact_sign(self, x: Value) -> int | None:
        return None if type(x) is acb else super().inexact_sign(x)

    def combine(self, operation: Callable[[Value, Value], Value], x: Value, y: Value) -> Value:
        return operation(x, y) if type(x) is acb or type(y) is acb else super().combine(operation, x, y)

    def divide(self, x: Value, y: Value) -> Value:
        return _finite(x / y) if type(y) is acb else super().divide(x, y)

    def power(self, base: Value, exponent: Value) -> Value:
        if type(base) is not acb and type(exponent) is not acb:
            return super().power(base, exponent)
        if getattr(exponent, "q", 0) == 1:
            return _finite(base ** int(exponent.p))
        return _finite((self.call("log", acb(base)) * exponent).exp())

    def call(self, function: str, x: Value) -> Value:
        if type(x) is not acb:
            return super().call(function, x)
        match function:
            case "log":
                return _finite(x.log(analytic=True))
            case "abs" | "floor":
                return _finite(getattr(x, f"real_{function}")(analytic=self.strictly))
            case "atan" if x.real.contains(0) and not abs(x.imag) < 1:
                raise Unsure("it meets a branch cut")
            case "factorial":
                if not x.real > -1:
                    raise Unsure("it leaves the domain of the factorial")
                return _finite((x + 1).gamma())
        return _finite(getattr(x, function)())

    def matrix(self, rows: int, columns: int, entries: Sequence[Value]) -> Value:
        if any(type(entry) is acb for entry in entries):
            return acb_mat(rows, columns, [acb(entry) for entry in entries])
        return super().matrix(rows, columns, entries)

    def alike(self, left: Value, right: Value) -> tuple[Value, Value]:
        if type(left) is not acb_mat and type(right) not in (acb, acb_mat):
            return super().alike(left, right)
        return acb_mat(left), acb_mat(right) if is_matrix(right) else acb(right)


class Extension:
    """A body of numbers on complex balls. To be used inside `precision(BITS)`."""

    def __init__(self, at: Evaluation, body: Term, name: str) -> None:
        values = {key: at.arithmetic.lift(x) for key, x in at.values.items() if type(x) is Form}
        self.arithmetic = Holomorphic(BITS)
        self.at, self.name = at.at(values, self.arithmetic), name
        self.code, self.cost = compiled(body, frozenset({name})), 2 + min(body.weight, 200) // 2

    def __call__(self, z: acb, strictly: bool) -> acb:
        self.at.budget.spend(self.cost)
        self.arithmetic.strictly, self.at.values[self.name] = strictly, z
        try:
            return acb(self.code(self.at))
        except OutOfReach:
            raise
        except Unsure:
            return acb("nan")

    def is_regular_at(self, point: arb) -> bool:
        reach = arb(0, _NEAR)
        return bool(self(acb(point + reach, reach), True).is_finite())

    def integral(self, low: arb, high: arb) -> arb:
        """Where the work runs out, the ball is wider."""
        stopped: list[Exception] = []

        def value(z: acb, strictly: bool) -> acb:
            # Nothing may be raised through Arb, which stops soonest when it is given zeros.
            try:
                return acb(0) if stopped else self(z, strictly)
            except (Undefined, OutOfReach) as error:
                stopped.append(error)
                return acb(0)

        most, goal = min(_MOST_VALUES, self.at.budget.left // (2 * self.cost) + 1), arb(2) ** -GOAL
        limits = {"eval_limit": most, "depth_limit": 2 * GOAL, "use_heap": True}
        found = acb.integral(value, low, high, rel_tol=goal, abs_tol=goal, **limits)
        if stopped:
            raise stopped[0]
        return _finite(found).real
