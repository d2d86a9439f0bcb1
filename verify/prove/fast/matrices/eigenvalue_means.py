"""Logarithms of determinants, as means over the eigenvalues of one symmetric matrix."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from verify.kernel.spectral_steps import at_eigenvalue, image
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import applications
from verify.language.tree import (
    FLIPPED,
    ZERO,
    Apply,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    apply,
    number,
    subterms,
)
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import share_of_work
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.proof import Proof

_SHARE_ON_SIGN = 0.05


def eigenvalue_means(fact: Fact, context: Context) -> Proof | None:
    """The spectral theorem: for a symmetric A of size n and a rational f, trace(f(A)) is the mean of n*f(s)
    over the eigenvalues s of A, and log(det(f(A))) is that of n*log(f(s)). A linear relation that holds at
    each s holds for the means."""
    if not (isinstance(fact, Relation) and is_scalar_relation(fact) and fact.op != "!="):
        return None
    if not applications(sides(fact), "det"):
        return None
    for base in filter(_is_letter, subterms(*sides(fact), under_binders=False)):
        means = _Means(base, context.fresh("s", *sides(fact)))
        left, right = map(means.averaged, sides(fact))
        if applications([left, right], "det"):
            left, right = (means.averaged(_logarithm(side)) for side in sides(fact))
        if applications([left, right], "det") or not context.is_defined(base):
            continue
        if not context.search.has_witness(Property(base, "symmetric"), context):
            continue
        inside = context.assume(Property(base, "has real eigenvalues"), *means.bounds(fact, context))
        if not inside.prove(sign := Relation(">=", means.s, ZERO), Tier.QUICK):
            with share_of_work(context.search, _SHARE_ON_SIGN):
                if context.search.has_witness(Property(base, "positive semidefinite"), context):
                    inside = inside.assume(sign)
        if not (defined := inside.is_defined(left, right)):
            continue
        if not (whole := context.prove_all(means.whole_exponents)):
            continue
        each = Relation(fact.op, inside.simplify((left - right) / dimensions(base)[0]), ZERO)
        if proof := inside.prove(each):
            reason = f"as a mean over each eigenvalue {means.s.name} of {context.show(base)}"
            return context.step(fact, f"by the spectral theorem, {reason}", defined, whole, proof)
    return None


def _logarithm(term: Term) -> Term:
    """Where this is defined, `term` is positive and this is its logarithm."""
    match term:
        case Apply("*" | "/" as op, args):
            return apply("+" if op == "*" else "-", *map(_logarithm, args))
        case Apply("^", (base, exponent)):
            return exponent * _logarithm(base)
        case Apply("exp", (exponent,)):
            return exponent
    return apply("log", term)


def _is_letter(term: Term) -> bool:
    """A square matrix that is not a function of a simpler one: a name, or a product such as X^T*X."""
    match term:
        case Apply("*", (_, MatrixName() | Apply("T") as last)):
            return is_square(term) and bool(shape(last))
    return isinstance(term, MatrixName) and is_square(term)


@dataclass
class _Means:
    base: Term
    s: Name
    whole_exponents: list[Fact] = field(default_factory=list)  # a number may have powers that a matrix lacks

    def bounds(self, goal: Fact, context: Context) -> Iterator[Fact]:
        """What is known of each eigenvalue."""
        measures = (apply(op, self.base) for op in ("norm", "rho", "lambda_max", "lambda_min"))
        wanted = [measure for measure in measures if measure in subterms(*sides(goal))]
        for known in [*context.facts, *(Relation("<=", measure, measure) for measure in wanted)]:
            readings = [known]
            if isinstance(known, Relation) and is_scalar_relation(known):
                readings.append(Relation(FLIPPED[known.op], known.right, known.left))
            for reading in readings:
                match said := at_eigenvalue(reading, self.base, self.s):
                    case Relation("<" | "<=" as op, Apply("abs", (inner,)), bound):
                        yield from (Relation(op, inner, bound), Relation(FLIPPED[op], inner, -bound))
                    case Relation():
                        yield said

    def averaged(self, term: Term) -> Term:
        """What `term` is the mean of. Parts change only where it is linear in them."""
        size = dimensions(self.base)[0]
        match term:
            case Apply("+" | "-" | "neg" as op, args):
                return apply(op, *map(self.averaged, args))
            case Apply("*", (left, right)):
                changed = self.averaged(right)
                return left * changed if changed != right else self.averaged(left) * right
            case Apply("/", (top, bottom)):
                return self.averaged(top) / bottom
            case Apply("trace", (matrix,)) if value := self._at(matrix):
                return size * value
            case Apply("log", (Apply("det", (matrix,)),)) if value := self._at(matrix):
                return size * apply("log", value)
            case Apply("^", (Apply("frobenius", (matrix,)), power)) if power == number(2):
                return size * value**2 if (value := self._at(matrix)) else term
        return term

    def _at(self, matrix: Term) -> Term | None:
        if shape(matrix) != shape(self.base) or not (value := image(matrix, self.base, self.s)):
            return None
        powers = [part for part in applications([matrix], "^") if shape(part)]
        self.whole_exponents += [Property(power.args[1], "integer") for power in powers]
        return value
