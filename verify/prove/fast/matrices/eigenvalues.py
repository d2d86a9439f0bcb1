"""Claims about functions of one symmetric matrix, as claims about one of its eigenvalues."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from verify.language.definedness import finite_sides
from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.substitution import replace
from verify.language.tree import (
    FLIPPED,
    ONE,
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
    product,
    subterms,
)
from verify.prove.decompositions import factors, transpose
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.goals import at_most
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.proof import Proof

_WORK = 1_500
_MAX_DEPTH = 2
_SIGN = {"positive definite": ">", "positive semidefinite": ">=", "invertible": "!="}
_ABSOLUTE = ("norm", "rho")
_EXTREMES = (*_ABSOLUTE, "lambda_max", "lambda_min")
_TWO = number(2)

Route = tuple[str, Fact]  # why the claim follows, and from what


def each_eigenvalue(fact: Fact, context: Context) -> Proof | None:
    """The spectral theorem: for a symmetric A and a rational function f, f(A) is symmetric, with the
    eigenvectors of A and the eigenvalues f(s). So its norm and extreme eigenvalues are attained at some s,
    while trace(f(A)), log(det(f(A))) and x^T*f(A)*x are means over all s; and a linear relation that holds
    at each s holds for the means."""
    if context.search.depth > _MAX_DEPTH:
        return None
    if not (fact.name in _SIGN if isinstance(fact, Property) else is_scalar_relation(fact)):
        return None
    for base in filter(_is_letter, subterms(*sides(fact), under_binders=False)):
        with at_most(context.search, _WORK / context.search.depth):
            if proof := _Spectrum(base, context.fresh("s", *sides(fact))).prove(fact, context):
                return proof
    return None


def _is_letter(term: Term) -> bool:
    """A square matrix that is not a function of a simpler one: a name, or a product such as X^T*X."""
    match term:
        case MatrixName():
            return is_square(term)
        case Apply("*", (_, MatrixName() | Apply("T") as last)):
            return is_square(term) and not is_square(last) and dimensions(term)[0] != ONE
    return False


@dataclass(frozen=True)
class _Spectrum:
    base: Term
    s: Name

    def prove(self, fact: Fact, context: Context) -> Proof | None:
        routes = [(reason, goal) for reason, goal in self._routes(fact) if goal != fact]
        if not routes or not (symmetric := context.prove(Property(self.base, "symmetric"), Tier.STANDARD)):
            return None
        known, proofs = list(context.facts), [symmetric]
        if proof := context.prove(signed := Property(self.base, "positive semidefinite"), Tier.STANDARD):
            known, proofs = [*known, signed], [symmetric, proof]
        facts = [found for given in known for found in self._consequences(given)]
        related = [side for given in (fact, *known) if is_scalar_relation(given) for side in sides(given)]
        for part in subterms(*related, under_binders=False):
            facts += self._bounds(part, "==", part)
        # Where f(A) is defined, so is f(s).
        images = [self._image(part) for part in subterms(*sides(fact), under_binders=False) if shape(part)]
        inside = context.assume(*facts, defined=filter(None, images))
        for reason, goal in routes:
            if proof := inside.prove(goal):
                where = f"{reason} eigenvalue {self.s.name} of {context.show(self.base)}"
                return context.step(fact, f"by the spectral theorem, {where}", *proofs, proof)
        return None

    def _image(self, term: Term) -> Term | None:
        """f(s) for the matrix f(A); a number stands for itself."""
        match term:
            case _ if term == self.base:
                return self.s
            case _ if not shape(term):
                return term
            case Apply("I" | "zeros" as op) if shape(term) == shape(self.base):
                return ONE if op == "I" else ZERO
            case Apply("T", (inner,)):
                return self._image(inner)
            case Apply("+" | "-" | "neg" | "*" | "/" | "^" as op, args):
                images = [image for arg in args if (image := self._image(arg))]
                if len(images) == len(args):
                    return images[0] if op == "*" and images[1] == ONE else apply(op, *images)
        return None

    def _function(self, matrix: Term) -> Term | None:
        image = self._image(matrix) if shape(matrix) else None
        return image if image and self.s.name in image.names else None

    def _consequences(self, known: Fact) -> Iterator[Fact]:
        """What a fact says of every eigenvalue."""
        if isinstance(known, Property):
            if known.name in _SIGN and (image := self._function(known.term)):
                yield Relation(_SIGN[known.name], image, ZERO)
        elif is_scalar_relation(known) and len(finite_sides(known)) == len(sides(known)):
            yield from self._bounds(known.left, known.op, known.right)
            yield from self._bounds(known.right, FLIPPED[known.op], known.left)
        elif known.op == "==" and shape(known.left) and shape(known.right):
            left, right = map(self._image, sides(known))
            if left and right:
                yield Relation("==", left, right)

    def _bounds(self, measure: Term, op: str, bound: Term) -> Iterator[Fact]:
        match measure:
            case Apply(name, (matrix,)) if name in _EXTREMES and (image := self._function(matrix)):
                towards = ">" if name == "lambda_min" else "<"
                if op == "==" or towards in op:
                    op = towards + "=" * ("=" in op)
                    yield Relation(op, image, bound)
                    if name in _ABSOLUTE:
                        yield Relation(FLIPPED[op], image, -bound)

    def _routes(self, fact: Fact) -> Iterator[Route]:
        if isinstance(fact, Property):
            if image := self._function(fact.term):
                yield "at each", Relation(_SIGN[fact.name], image, ZERO)
            return
        parts = list(subterms(*sides(fact), under_binders=False))
        for part in reversed(parts):
            if isinstance(part, Apply) and part.op in _EXTREMES and (image := self._function(part.args[0])):
                value: dict[Term, Term] = {part: apply("abs", image) if part.op in _ABSOLUTE else image}
                yield "at some", Relation(fact.op, replace(fact.left, value), replace(fact.right, value))
        if fact.op not in ("==", "!="):
            yield from self._stretched(fact)
        if fact.op != "!=":
            yield "as a mean over each", map_sides(fact, lambda side: _linearly(side, self._in_trace))
            for vector in dict.fromkeys(part for part in parts if isinstance(part, MatrixName)):
                if shape(vector) == (dimensions(self.base)[0], ONE):
                    change = self._in_form(vector)
                    left, right = (_linearly(side, change) for side in sides(fact))
                    yield "as a weighted mean over each", Relation(fact.op, left, right)

    def _stretched(self, fact: Relation) -> Iterator[Route]:
        """norm(f(A)*x) is at most the largest abs(f(s)) times norm(x)."""
        (smaller, larger), strict = sides(fact)[:: 1 if "<" in fact.op else -1], "=" not in fact.op
        if isinstance(smaller, Apply) and smaller.op in ("norm", "frobenius"):
            scale, matrices = factors(smaller.args[0])
            if len(matrices) > 1 and (image := self._function(product(matrices[:-1]))):
                factor = apply("abs", image if scale == ONE else scale * image)
                yield (
                    "at some",
                    Relation("<" if strict else "<=", factor * apply(smaller.op, matrices[-1]), larger),
                )

    def _in_trace(self, term: Term) -> Term:
        """What `term` is the plain mean of."""
        size = dimensions(self.base)[0]
        match term:
            case Apply("trace", (matrix,)) if image := self._function(matrix):
                return size * image
            case Apply("log", (Apply("det", (matrix,)),)) if image := self._function(matrix):
                return size * apply("log", apply("abs", image))
            case Apply("^", (Apply("frobenius", (matrix,)), power)) if power == _TWO:
                if image := self._function(matrix):
                    return size * image**2
        return term

    def _in_form(self, x: Term) -> Callable[[Term], Term]:
        """The weights are the squares of x's coordinates in a basis of eigenvectors."""

        def change(term: Term) -> Term:
            match term:
                case Apply("scalar", (matrix,)):
                    scale, matrices = factors(matrix)
                case Apply("^", (Apply("norm", (vector,)), power)) if power == _TWO:
                    scale, matrices = factors(vector.T * vector)
                case _:
                    return term
            framed = len(matrices) > 2 and transpose(matrices[0]) == x == matrices[-1]
            if framed and (image := self._function(product(matrices[1:-1]))):
                return (image if scale == ONE else scale * image) * apply("scalar", x.T * x)
            return term

        return change


def _linearly(term: Term, change: Callable[[Term], Term]) -> Term:
    """With parts changed only in places in which `term` is jointly linear."""
    match term:
        case Apply("+" | "-" | "neg" as op, args):
            return apply(op, *(_linearly(arg, change) for arg in args))
        case Apply("*", (left, right)):
            changed = _linearly(right, change)
            return left * changed if changed != right else _linearly(left, change) * right
        case Apply("/", (top, bottom)):
            return _linearly(top, change) / bottom
    return change(term)
