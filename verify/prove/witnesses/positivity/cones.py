"""The sign of a polynomial where linear facts bound its names: the facts become its variables, and are cut up.

For the sides of a triangle these variables are Ravi's. What is not homogeneous gets the number 1 as one more.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from math import comb
from typing import Any

from flint import fmpq_mat, fmpq_mpoly_ctx

from verify.kernel.premises import Line
from verify.language.term_parts import op_of
from verify.language.tree import ZERO, Fact, Relation
from verify.prove.effort import GiveUp
from verify.prove.multipliers.cone_pieces import Cut, Piece, Question, pieces_of
from verify.prove.ratios import ONE, RING, Polynomial, Ratio, fraction
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.sign_forms import Signed
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, added, constant, gap, plain

MAX_DEGREE = 64
_MAX_MONOMIALS = 5_000
_MAX_CHOICES = 130  # of facts that may span the region
_WRITING = 5_000  # work
_FLAT = 12  # terms; more are nested by Horner's rule, which the kernel multiplies out far faster


def is_homogeneous(polynomial: Ratio) -> bool:
    return len({sum(powers) for powers in polynomial.num.monoms()}) <= 1


@dataclass(frozen=True)
class Cone:
    """The goal is `core >= 0`, or `core > 0`."""

    core: Ratio
    is_strict: bool
    linear: Sequence[Signed]
    facts: Sequence[Signed] = ()
    equations: Sequence[Signed] = ()
    with_squares: bool = False

    def proved(self, ground: Ground) -> Line:
        """Where the linear facts are too many or too few to be variables, by cases on orders and signs."""
        parts = [self.core, *(ratio for ratio, _ in (*self.facts, *self.equations))]
        generators = sorted({g for part in (*parts, *(r for r, _ in self.linear)) for g in part.generators})
        has_one = not all(map(is_homogeneous, (*parts, *(ratio for ratio, _ in self.linear))))
        _insist_on_room(max(part.num.total_degree() for part in parts), len(generators) + has_one)
        if found := _spanning([*self.linear, *[(ONE, UNIT)] * has_one], generators, has_one):
            rays, values = found
            return self.in_rays(rays, [_composed(part, generators, values) for part in parts], ground)
        names, known = list(map(Ratio.generator, generators)), {ratio for ratio, _ in self.linear}
        unbounded = [x for x in names if all(x.generators != ratio.generators for ratio in known)]
        for cut in (*unbounded, *(x - y for x, y in combinations(names, 2))):
            if known.isdisjoint((cut, -cut)):
                return self._by_cases(cut, ground)
        raise GiveUp

    def _by_cases(self, cut: Ratio, ground: Ground) -> Line:
        def in_case(fact: Fact, inner: Ground) -> Line:
            return replace(self, linear=[*self.linear, _assumed(cut, inner)]).proved(inner)

        return ground.cases(_comparison(cut, ground), self._goal(ground), in_case)

    def in_rays(self, rays: Sequence[Signed], parts: Sequence[Polynomial], ground: Ground) -> Line:
        """`parts` are the core, the facts and the equations, as homogeneous polynomials of the rays."""
        _insist_on_room(parts[0].total_degree(), len(rays))
        strict = frozenset(place for place, (_, form) in enumerate(rays) if form.is_strict)
        split = 1 + len(self.facts)
        question = Question(parts[0], strict if self.is_strict else None, parts[1:split], parts[split:])
        if not (plan := pieces_of(question, ground.spend, with_squares=self.with_squares)):
            raise GiveUp
        work = ground.quest.work
        try:
            ground.quest.work += _WRITING  # the proof is found, and its size is bounded
            return self._followed(plan, rays, ground)
        finally:
            ground.quest.work = min(work, ground.quest.work)

    def _goal(self, ground: Ground) -> Relation:
        return Relation(">" if self.is_strict else ">=", ground.term(self.core), ZERO)

    def _followed(self, plan: Piece | Cut, rays: Sequence[Signed], ground: Ground) -> Line:
        if isinstance(plan, Piece):
            return ground.by_form(self._goal(ground), self._form(plan, rays))
        cut = rays[plan.first][0] - rays[plan.second][0]

        def in_case(fact: Fact, inner: Ground) -> Line:
            ray, changed = _assumed(cut, inner), list(rays)
            is_second = ray[0] != cut
            changed[plan.second if is_second else plan.first] = ray
            return self._followed(plan.parts[is_second], changed, inner)

        return ground.cases(_comparison(cut, ground), self._goal(ground), in_case)

    def _form(self, piece: Piece, rays: Sequence[Signed]) -> Form:
        forms = [form for _, form in rays]

        def lifted(polynomial: Polynomial) -> Form:
            return plain(Ratio(polynomial.compose(*(ratio.num for ratio, _ in rays), ctx=RING)))

        parts = [positive_form(factor, forms) * lifted(root) ** 2 for factor, root in piece.squares]
        for place, multiple in enumerate(piece.multiples):
            cofactor = positive_form(multiple, forms) if place < len(self.facts) else lifted(multiple)
            parts.append(cofactor * [*self.facts, *self.equations][place][1])
        return added([*parts, positive_form(piece.rest, forms)])


def _insist_on_room(degree: int, count: int) -> None:
    """Substituting differences fills in every monomial."""
    if degree > MAX_DEGREE or comb(int(degree) + count - 1, count - 1) > _MAX_MONOMIALS:
        raise GiveUp


def positive_form(polynomial: Polynomial, forms: Sequence[Form]) -> Form:
    """A polynomial with no negative coefficient, at these forms."""
    return _nested([(tuple(map(int, powers)), value) for powers, value in polynomial.terms()], forms)


def _nested(terms: Sequence[tuple[tuple[int, ...], Any]], forms: Sequence[Form]) -> Form:
    if len(terms) <= (_FLAT if len(forms) > 2 else 2):
        products = []
        for powers, value in terms:
            products.append(constant(fraction(value)))
            for form, power in zip(forms, powers, strict=True):
                products[-1] *= form**power
        return added(products)
    groups = defaultdict(list)
    for powers, value in terms:
        groups[powers[0]].append((powers[1:], value))
    total, degrees = NOTHING, sorted(groups, reverse=True)
    for degree, lower in zip(degrees, [*degrees[1:], 0], strict=True):
        step = forms[0] ** (degree - lower)
        total = (total + _nested(groups[degree], forms[1:])) * step
    return total


def _comparison(cut: Ratio, ground: Ground) -> Relation:
    above = sum((piece * amount for amount, piece in cut.summands() if amount > 0), Ratio.of(0))
    return Relation(">=", ground.term(above), ground.term(above - cut))


def _assumed(cut: Ratio, inner: Ground) -> Signed:
    """The cut or its negative, whichever this case has assumed not to be negative."""
    [line] = (inner.lines[fact] for fact in inner.assumed)
    return (cut, gap(line)) if op_of(line.fact) == ">=" else (-cut, -gap(line))


def _spanning(
    linear: Sequence[Signed], generators: Sequence[int], has_one: bool
) -> tuple[Sequence[Signed], list[Polynomial]] | None:
    """Facts of which all the others are sums with no negative weight; and the names and 1, in terms of them."""
    basis = [*map(RING.gen, generators), *[RING.constant(1)] * has_one]
    rows = [[ratio.num[part.monoms()[0]] for part in basis] for ratio, _ in linear]
    ring = fmpq_mpoly_ctx.get(("u", len(basis)), "lex")
    for chosen in islice(combinations(range(len(rows))[::-1], len(basis)), _MAX_CHOICES):
        matrix = fmpq_mat([rows[place] for place in chosen[::-1]])
        if matrix.det() and min((fmpq_mat(rows) * (inverse := matrix.inv())).entries()) >= 0:
            values = [sum(w * u for w, u in zip(row, ring.gens(), strict=True)) for row in inverse.tolist()]
            return [linear[place] for place in chosen[::-1]], values
    return None


def _composed(polynomial: Ratio, generators: Sequence[int], values: Sequence[Polynomial]) -> Polynomial:
    degree = polynomial.num.total_degree()
    terms = {
        (*(powers[g] for g in generators), degree - sum(powers))[: len(values)]: value
        for powers, value in polynomial.num.terms()
    }
    return values[0].context().from_dict(terms).compose(*values)
