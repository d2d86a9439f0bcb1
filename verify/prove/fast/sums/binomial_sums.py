"""Binomial coefficients: their cases, their bounds, and their sums against polynomials and powers."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import linear_form, tidy
from verify.language.substitution import replace, substitute
from verify.language.term_parts import applications
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    number,
    product,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.cases import in_cases
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.numbers.normal.signs import NONNEGATIVE
from verify.prove.fast.proof import Proof, joined
from verify.prove.fast.sums.ends import moved, over, scalar_folds
from verify.prove.fast.sums.summands import Index, powered_factors

_MAX_DEPTH = 2
_WORK = 100  # for a routine step


def binomial_sums(fact: Fact, context: Context) -> Proof | None:
    """The binomial theorem and Vandermonde's identity, with a polynomial factor taken out by
    k*binomial(n, k) == n*binomial(n - 1, k - 1)."""
    values: dict[Term, Term] = {}
    notes = []
    for whole in scalar_folds(fact):
        if applications([whole.body], "binomial") and whole.op == "sum" and INFINITY not in whole.args:
            with suppress(GiveUp), context.limited(Tier.STANDARD):
                values[whole], theorem = _Sum(whole, context).value()
                notes.append(context.step(Relation("==", whole, values[whole]), f"by {theorem}"))
    proof = context.prove(map_sides(fact, lambda side: replace(side, values))) if values else None
    return proof and joined(*notes, proof)


def binomial_cases(fact: Fact, context: Context) -> Proof | None:
    """For an integer n >= 0, binomial(n, k) is a quotient of factorials where 0 <= k <= n, and 0
    elsewhere."""
    if not (isinstance(fact, Relation) and _binomials(fact, context)):
        return None
    algebra = context.algebra
    gaps = (
        gap
        for index in context.ratio(fact.left - fact.right).generators
        if (atom := algebra.atoms[index]).op == "binomial"
        if algebra.is_integer(top := atom.args[0]) and algebra.sign(top) <= NONNEGATIVE
        for gap in (atom.args[1], top - atom.args[1])
    )
    for gap in gaps:
        if algebra.is_integer(gap) and -1 in algebra.sign(gap):
            term, below = tidy(algebra.term(gap)), "==" if algebra.sign(gap + 1) <= NONNEGATIVE else "<="
            cases = [Relation(">=", term, ZERO), Relation(below, term, -ONE)]
            if not context.facts.keys() & cases:
                return in_cases(fact, context, cases)
    return None


def binomial_bounds(fact: Fact, context: Context) -> Proof | None:
    """For integers 0 <= k <= n, binomial(n, k) is at most 2^n and n^k/factorial(k); and, as
    k^k/factorial(k) is a term of the series of exp(k), at most (exp(1)*n/k)^k where that is defined."""
    if not (isinstance(fact, Relation) and fact.op not in ("==", "!=")) or context.search.depth > _MAX_DEPTH:
        return None
    for part in _binomials(fact, context):
        n, k = part.args
        ranged: list[Fact] = [Property(n, "integer"), Relation(">=", k, ZERO), Relation("<=", k, n)]
        if not context.prove_all(ranged, Tier.STANDARD):
            continue
        for value in (apply("^", 2, n), n**k / apply("factorial", k), (apply("exp", 1) * n / k) ** k):
            bound = Relation("<=", part, value)
            goal = Relation(fact.op, *(replace(side, {part: value}) for side in sides(fact)))
            follows = probes.plausible(context, goal) and _follows(fact, part, context)
            if follows and (proof := context.prove(goal, work=context.search.work / 2)):
                return joined(context.step(bound, "a standard bound"), proof)
    return None


def _follows(fact: Relation, part: Term, context: Context) -> Proof | None:
    """That the fact holds once it does with any larger number in the place of `part`."""
    actual = context.fresh("actual", *sides(fact))
    larger = context.fresh("larger", *sides(fact))
    left, right = (replace(side, {part: actual}) for side in sides(fact))
    bounded = Relation(fact.op, *(substitute(side, {actual.name: larger}) for side in (left, right)))
    known = context.assume(bounded, Relation(">=", actual, ONE), Relation("<=", actual, larger))
    return known.prove(Relation(fact.op, left, right), Tier.STANDARD, work=_WORK)


def _binomials(fact: Relation, context: Context) -> list[Apply]:
    """Those in a relation between numbers that is worth a try."""
    found = applications(sides(fact), "binomial", under_binders=False)
    return found if found and is_scalar_relation(fact) and probes.plausible(context, fact) else []


class _Sum:
    def __init__(self, whole: Binder, context: Context) -> None:
        self.whole, self.context = whole, context
        self.inside, (self.k,), body = context.enter(whole)
        self.binomials: list[tuple[Term, ...]] = []
        self.powers: list[tuple[Term, Term]] = []
        self.others: list[Term] = []
        for factor, power in powered_factors(body):
            inverted = power < 0
            match factor:
                case Apply("binomial", (top, count)) if (
                    self._varies(count) and not self._varies(top) and not inverted
                ):
                    self.binomials.append((top, tidy(count)))
                case Apply("^", (base, exponent)) if self._varies(exponent) and not self._varies(base):
                    self.powers.append((1 / base if inverted else base, exponent))
                case Apply("exp", (exponent,)) if self._varies(exponent):
                    slope, start = self._line(-exponent if inverted else exponent)
                    self.powers.append((apply("exp", slope), self.k))
                    self.others.append(apply("exp", start))
                case _:
                    self.others.append(1 / factor if inverted else factor)

    def _varies(self, term: Term) -> bool:
        return self.k.name in term.names

    def _line(self, term: Term) -> tuple[Term, Term]:
        start, slope = Index(self.inside.algebra, self.k).line(self.inside.ratio(term))
        return self.inside.algebra.term(slope), self.inside.algebra.term(start)

    def _holds(self, *facts: Fact) -> bool:
        return bool(self.context.prove_all(facts))

    def _natural(self, term: Term) -> bool:
        return self._holds(Property(term, "integer"), Relation(">=", term, ZERO))

    def value(self) -> tuple[Term, str]:
        if not self._holds(Relation(">=", self.whole.args[0], ZERO)):
            raise GiveUp
        plain = [
            (top, self.k)
            if tidy(top - count) == self.k and self._natural(top) and len(self.binomials) == 1
            else (top, count)
            for top, count in self.binomials
        ]
        match sorted(plain, key=lambda pair: pair[1] != self.k):
            case [(n, count)] if count == self.k:
                return self._binomial_theorem(n), "the binomial theorem"
            case [(n, count)] if (odd := tidy(count - 2 * self.k)) in (ZERO, ONE):
                return self._every_other(n, odd), "(1 + (-1)^j)/2, which is 1 for even j and 0 for odd j"
            case [(a, count), (b, other)] if count == self.k and not self.powers:
                return self._vandermonde(a, b, other), "Vandermonde's identity"
        raise GiveUp

    def _binomial_theorem(self, n: Term) -> Term:
        if not self._natural(n):
            raise GiveUp
        k = self.k
        rising: list[Term] = []
        dropping: list[Term] = []
        for base, exponent in self.powers:
            slope = linear_form(exponent).get(k, Fraction(0))
            rest = tidy(exponent - slope * k + (slope * n if slope < 0 else 0))
            if not slope or self._varies(rest) or (slope % 1 and not self._holds(Relation(">", base, ZERO))):
                raise GiveUp
            (rising if slope > 0 else dropping).append(base ** abs(slope))
            self.others.append(base**rest)
        x, y = (self.context.simplify(product(bases)) for bases in (rising, dropping))
        both = self.context.simplify(x + y)
        kernel = apply("binomial", n, k) * x**k * y ** (n - k)
        return self._summed(kernel, [n], lambda j: _falling(n, j) * x**j * both ** tidy(n - j))

    def _every_other(self, n: Term, odd: Term) -> Term:
        """Over all j == 2*k + odd up to n. It holds if the terms at the other j are defined too."""
        low, high = self.whole.args
        if low != ZERO or not self._natural(n) or not self._holds(Relation(">", 2 * high + odd + 2, n)):
            raise GiveUp
        k, rest = self.k, product([*self.others, *(base**exponent for base, exponent in self.powers)])
        body = substitute(rest, {k.name: tidy((k - odd) / 2)}) * apply("binomial", n, k)
        plain, signed = (Binder("sum", (k.name,), term, (ZERO, n)) for term in (body, (-ONE) ** k * body))
        return (plain + signed if odd == ZERO else plain - signed) / 2

    def _vandermonde(self, a: Term, b: Term, count: Term) -> Term:
        k = self.k
        if not self._varies(tidy(count - k)) and self._natural(b):
            count = b - count
        if self._varies(c := tidy(count + k)) or not self._holds(Property(c, "integer")):
            raise GiveUp
        kernel = apply("binomial", a, k) * apply("binomial", b, c - k)
        ends = [c, a] if self._natural(a) else [c]
        return self._summed(
            kernel, ends, lambda j: _falling(a, j) * apply("binomial", tidy(a + b - j), tidy(c - j))
        )

    def _summed(self, kernel: Term, ends: list[Term], moment: Callable[[int], Term]) -> Term:
        """The kernel is 0 beyond each of `ends`, and moment(j) is its sum from 0 against k*(k - 1)*…*(k -
        j + 1)."""
        algebra, k, (low, high) = self.inside.algebra, self.k, self.whole.args
        ratio = algebra.reduced(self.inside.ratio(product(self.others)))
        weights = [algebra.term(weight) for weight in Index(algebra, k).falling_coefficients(ratio)]
        polynomial = total(weight * _falling(k, j) for j, weight in enumerate(weights))
        full = total(weight * moment(j) for j, weight in enumerate(weights) if weight != ZERO)
        pattern = Binder("sum", (k.name,), polynomial * kernel, (low, high))
        for end in ends:
            short = over(pattern, low, end) if self._holds(Relation(">=", high, end)) else pattern
            if found := moved(short, target := over(pattern, ZERO, end), self.context):
                return self.context.simplify(replace(found, {target: full}))
        raise GiveUp


def _falling(top: Term, count: int) -> Term:
    return product(top - number(step) for step in range(count))
