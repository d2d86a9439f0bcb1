"""Whether a fact holds at a point, and what a whole problem comes to there."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from flint import arb, arb_mat, fmpq, fmpq_mat

from verify.language.fact_terms import as_fact, claims_divergence, is_joined, sides
from verify.language.orders import order_in
from verify.language.tree import HOLDS, Apply, Binder, Fact, Property, Relation, Term
from verify.numeric import spectra
from verify.numeric.arithmetic import (
    NOUGHT,
    SIGNS,
    Arithmetic,
    Doubted,
    OutOfReach,
    Undefined,
    Unsure,
    Value,
    entries_of,
)
from verify.numeric.balls import Balls
from verify.numeric.closed_forms import ClosedForms
from verify.numeric.derivative_values import DerivativeEvaluation
from verify.numeric.evaluate import Budget, Evaluation, Point, Spectrum
from verify.numeric.limits.limit_values import limit_value
from verify.numeric.limits.order_values import growth
from verify.numeric.limits.series import series_value
from verify.numeric.process_state import precision

DIGITS = 50
QUICK, CAREFUL = Balls(), ClosedForms()
_PATTERNS = {"diagonal": operator.eq, "lower triangular": operator.ge, "upper triangular": operator.le}
_CLOSE = arb(10) ** -DIGITS


class FullEvaluation(DerivativeEvaluation):
    """For ball arithmetic. It also finds limits, series and integrals, whose methods evaluate terms."""

    def endless(self, term: Binder) -> Value:
        return limit_value(self, term) if term.op.endswith("limit") else series_value(self, term)

    def integral(self, term: Binder) -> Value:
        from verify.numeric.quadrature.areas import integral_value

        return integral_value(self, term)


class Truth(Enum):
    TRUE = "certainly true"
    CLOSE = "true to the digits checked"
    FALSE = "certainly false"
    UNDEFINED = "certainly undefined"
    UNSURE = "this precision cannot tell"
    UNREACHED = "no value was found"


_FROM_FALSE_TO_TRUE = (Truth.FALSE, Truth.UNSURE, Truth.CLOSE, Truth.TRUE)


class Outcome(NamedTuple):
    """A fact at a point. `gap` is the margin, negative where it fails; for `==`, minus the residual."""

    truth: Truth
    sides: tuple[Value, ...] = ()
    gap: arb | None = None
    scale: arb | None = None  # the larger side, or 0 if a side may be zero
    rigorous: bool = True
    methods: tuple[str, ...] = ()
    cause: str = ""
    doubted: bool = False  # it is UNSURE, but an estimate says that it is false or undefined
    along: Term | None = None  # of an order: the way to oo on which its quotient has the limit in `sides`
    part: Fact | None = None  # of a fact with connectives: the one in it whose `sides` these are

    @property
    def holds(self) -> bool:
        return self.truth in (Truth.TRUE, Truth.CLOSE)

    @property
    def may_be_undefined(self) -> bool:
        return self.truth is Truth.UNDEFINED or (self.truth is Truth.UNSURE and not self.sides)

    @property
    def relative_gap(self) -> float | None:
        if self.gap is None or self.scale is None:
            return None
        return float(self.gap.mid() / self.scale if self.scale > 0 else self.gap)


def examine(
    facts: Iterable[Fact],
    point: Point,
    budget: Budget,
    *,
    trust_estimates: bool = True,
    kind: type[Evaluation] = FullEvaluation,
) -> list[Outcome]:
    """Each fact in a quick arithmetic, and again in the careful one where that leaves it open."""
    quick, careful = kind(QUICK, point, budget), kind(CAREFUL, point, budget)
    outcomes = []
    for fact in facts:
        outcome = decide(fact, quick)
        # A claim without variables has only this one point, so a tie is worth a second look too.
        lone_tie = outcome.truth is Truth.CLOSE and not point and outcome.rigorous and not outcome.methods
        if outcome.truth is Truth.UNSURE or lone_tie or not (outcome.rigorous or trust_estimates):
            finer = decide(fact, careful)
            is_open = finer.truth is Truth.UNSURE and not finer.sides
            outcome = outcome if finer.truth is Truth.UNREACHED or (outcome.doubted and is_open) else finer
        outcomes.append(outcome)
    return outcomes


def admits(
    facts: Iterable[Fact], point: Point, budget: Budget, kind: type[Evaluation] = FullEvaluation
) -> bool:
    """Whether every fact is certainly defined and true."""
    quick = kind(QUICK, point, budget)
    for fact in facts:
        outcome = decide(fact, at := quick)
        if outcome.truth in (Truth.UNSURE, Truth.CLOSE):
            outcome = decide(fact, at := kind(CAREFUL, point, budget))
        if outcome.truth is not Truth.TRUE or at.basis.subsequence:
            return False
    return True


def failing_link(outcomes: list[Outcome]) -> int | None:
    """The first link that is certainly false, provided that no other may be undefined."""
    if any(outcome.may_be_undefined for outcome in outcomes):
        return None
    return next((index for index, o in enumerate(outcomes) if o.truth is Truth.FALSE), None)


def decide(fact: Fact, at: Evaluation) -> Outcome:
    if isinstance(fact, Property) and is_joined(fact.term):
        return _connected(fact.term, at)
    with precision(at.arithmetic.bits):
        try:
            if isinstance(fact, Relation):
                values: tuple[Value, ...] = _both(at, fact)
                truth, gap, scale = _relate(at, fact.op, *values)
            elif order := order_in(fact):
                return _of_order(order, at)
            elif fact.name == HOLDS:
                if not isinstance(fact.term, Apply) or fact.term.op in ("uniform", "weighted", "chain"):
                    found: Outcome = at.statement(fact.term)
                    return found
                values = ()
                truth, gap, scale = _certain(at.value(fact.term))
            else:
                values = (at.value(fact.term),)
                truth, gap, scale = _has(at, fact, values[0])
        except Undefined as error:
            certain = at.basis.rigorous
            truth = Truth.UNDEFINED if certain else Truth.UNSURE
            return Outcome(truth, cause=str(error), doubted=not certain)
        except Unsure as error:
            truth = Truth.UNREACHED if isinstance(error, OutOfReach) else Truth.UNSURE
            return Outcome(truth, cause=str(error), doubted=isinstance(error, Doubted))
    doubted = truth is Truth.FALSE and not at.basis.rigorous
    if not at.basis.rigorous:
        truth = {Truth.TRUE: Truth.CLOSE, Truth.FALSE: Truth.UNSURE}.get(truth, truth)
    methods = tuple(dict.fromkeys(at.basis.methods))
    return Outcome(truth, values, gap, scale, at.basis.rigorous, methods, doubted=doubted)


def _connected(whole: Binder, at: Evaluation) -> Outcome:
    """From left to right: the second fact is looked at only where the first does not settle the matter."""

    def of(part: Fact) -> Outcome:
        outcome = decide(part, at)
        return outcome._replace(part=outcome.part or part)

    first = of(as_fact(whole.args[0]))
    if first.may_be_undefined or first.truth is Truth.UNREACHED:
        return first
    if whole.op == "=>":
        opposite = {Truth.TRUE: Truth.FALSE, Truth.FALSE: Truth.TRUE}.get(first.truth, Truth.UNSURE)
        first = first._replace(truth=opposite, gap=None if first.gap is None else -first.gap, doubted=False)
    settling = Truth.FALSE if whole.op == "and" else Truth.TRUE
    if first.truth is settling:
        return first
    second = of(as_fact(whole.body))
    is_open = first.truth in (Truth.UNSURE, Truth.CLOSE)
    if second.may_be_undefined or second.truth is Truth.UNREACHED:
        return Outcome(Truth.UNSURE, cause=second.cause) if is_open else second
    best = min if whole.op == "and" else max
    deciding = best(second, first, key=lambda outcome: _FROM_FALSE_TO_TRUE.index(outcome.truth))
    # The margin leads the search for a counterexample, so it is that of the fact which is nearest to deciding.
    margins = [outcome for outcome in (first, second) if outcome.gap is not None]
    nearest = best(margins, key=lambda outcome: outcome.relative_gap or 0.0, default=deciding)
    return deciding._replace(
        gap=nearest.gap, scale=nearest.scale, rigorous=first.rigorous and second.rigorous
    )


def _of_order(order: Binder, at: Evaluation) -> Outcome:
    if not at.arithmetic.careful:
        raise Unsure("no sample can tell an order")
    found = growth(at, order)
    if not at.basis.rigorous:
        raise Unsure("the limit of the quotient is not certified")
    truth = Truth.TRUE if found.holds else Truth.FALSE
    return Outcome(truth, (found.limit,), methods=("an asymptotic expansion",), along=found.along)


def _both(at: Evaluation, fact: Relation) -> tuple[Value, Value]:
    if fact.op == "==" and claims_divergence(fact):
        left, right = (at.endless(s) if isinstance(s, Binder) else at.side(s) for s in sides(fact))
        return left, right
    try:
        left = at.side(fact.left)
    except Unsure:
        at.side(fact.right)  # it may yet be undefined
        raise
    return left, at.side(fact.right)


def parts(arithmetic: Arithmetic, value: Value) -> list[Value]:
    """The numbers by which two values are compared."""
    return arithmetic.characteristic(value.matrix) if isinstance(value, Spectrum) else entries_of(value)


Judgement = tuple[Truth, arb | None, arb | None]


def _certain(holds: bool | None) -> Judgement:
    return Truth.UNSURE if holds is None else Truth.TRUE if holds else Truth.FALSE, None, None


def _relate(at: Evaluation, op: str, left: Value, right: Value) -> Judgement:
    arithmetic = at.arithmetic
    if isinstance(left, float) or isinstance(right, float):
        return _certain(arithmetic.compare(left, right) in SIGNS[op])
    if isinstance(left, Spectrum):
        at.spend_on(left.matrix, 10 + left.matrix.nrows())
        if left.matrix.nrows() != right.matrix.nrows():
            return _certain(op == "!=")
    if type(left) is fmpq_mat is type(right) and left == right:
        return _certain(op == "==")[0], arb(0), arb(1)
    if type(left) is fmpq is type(right):  # by far the commonest
        at.budget.spend(14)
        differences, sizes = (
            [arithmetic.subtract(left, right)],
            [arb(left).abs_lower(), arb(right).abs_lower()],
        )
        sign, distance = arithmetic.sign(differences[0]), arb(differences[0]).abs_upper()
    else:
        lefts, rights = parts(arithmetic, left), parts(arithmetic, right)
        at.budget.spend(4 * len(lefts) + 10)
        differences = list(map(arithmetic.subtract, lefts, rights))
        signs = list(map(arithmetic.sign, differences))
        sign = next(filter(None, signs), None if None in signs else 0)
        distance = max(arithmetic.lift(x).abs_upper() for x in differences)
        sizes = [max(arithmetic.lift(x).abs_lower() for x in side) for side in (lefts, rights)]
    scale = max(sizes) if min(sizes) > 0 else arb(0)
    if op in ("==", "!="):
        gap = -distance if op == "==" else distance
    else:
        gap = arithmetic.lift(differences[0]) * (1 if ">" in op else -1) if sign else arb(0)
    if sign is not None:
        return _certain(sign in SIGNS[op])[0], gap, scale
    # A side that is exactly zero gives no scale, and then the digits are counted from the decimal point.
    close = distance < _CLOSE * (scale if scale > 0 else 1)
    return Truth.CLOSE if close and 0 in SIGNS[op] else Truth.UNSURE, gap, scale


def _has(at: Evaluation, fact: Property, value: Value) -> Judgement:
    arithmetic = at.arithmetic
    assert isinstance(arithmetic, Balls)
    match fact.name:
        case "real":
            return _certain(True)
        case "integer":
            return _certain(arithmetic.is_whole(value))
        case "invertible":
            return _relate(at, "!=", at.measure("det", value), NOUGHT)[0], None, None
        case "symmetric":
            return _relate(at, "==", value, value.transpose())
        case "skew-symmetric":
            return _relate(at, "==", value, -value.transpose())
        case "orthogonal":
            return _relate(at, "==", at.product(value.transpose(), value), at.identity(value.nrows()))
        case "has positive entries" | "has nonnegative entries":
            op = ">" if fact.name == "has positive entries" else ">="
            truths = {_relate(at, op, entry, NOUGHT)[0] for entry in value.entries()}
            return next(truth for truth in _FROM_FALSE_TO_TRUE if truth in truths), None, None
        case "has real eigenvalues":
            at.spend_on(value, 30 + value.nrows())
            return _certain(spectra.has_real_spectrum(arithmetic, value))
        case "positive definite" | "positive semidefinite":
            return _definite(at, value, fact.name == "positive definite")
    return _relate(at, "==", value, at.masked(value, _PATTERNS[fact.name]))


def _definite(at: Evaluation, matrix: Value, strictly: bool) -> Judgement:
    if type(matrix) is fmpq_mat:
        at.spend_on(matrix, 10 + matrix.nrows())
        return _certain(matrix == matrix.transpose() and spectra.is_definite(matrix, strictly))
    symmetry = _relate(at, "==", matrix, matrix.transpose())[0]
    if symmetry not in (Truth.TRUE, Truth.CLOSE):
        return symmetry, None, None
    # The symmetric part has real eigenvalues, and if the matrix is not its own, the claim is false anyway.
    at.spend_on(matrix, 30)
    least, _ = at.arithmetic.spectral("lambda_min", arb_mat(matrix + matrix.transpose()) / 2)
    truth, gap, scale = _relate(at, ">" if strictly else ">=", least, fmpq(0))
    return symmetry if truth is Truth.TRUE else truth, gap, scale
