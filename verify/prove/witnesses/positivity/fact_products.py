"""Products of the facts and of the goal's negation, times squares, that add up to 0 though one is positive."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import islice
from operator import le

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.language.tree import ZERO, Fact, Relation
from verify.prove.effort import GiveUp
from verify.prove.multipliers.linear_program import combination, size_of
from verify.prove.multipliers.semidefinite_program import Block, sum_of_squares
from verify.prove.ratios import Polynomial, Ratio, content, fraction
from verify.prove.witnesses.positivity.systems import Known, System
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, added, constant, plain

_MAX_PRODUCTS = 2_500
_MAX_BLOCKS = 150
_MAX_ENTRIES = 9_000  # of all the Gram matrices
_MAX_MONOMIALS = 1_500
_BELOW_THE_FACTS = 2  # degrees: the search starts no lower, so that it gets to use each fact
_NEGATION = 0  # its place among the factors


@dataclass(frozen=True)
class _Product:
    places: tuple[int, ...]  # of its factors, with repeats
    polynomial: Polynomial


@dataclass(frozen=True)
class _Summand:
    weight: Fraction
    product: _Product
    root: Polynomial  # of the square


class Products:
    """The search among the terms of at most `slack` degrees more than the goal."""

    def __init__(self, system: System, slack: int) -> None:
        self.system = system
        self.one = system.ring.constant(1)
        *self.variables, self.counter = system.ring.gens()
        self.factors = [Known(-system.goal, UNIT), *system.facts]
        parts = [known.polynomial for known in (*self.factors, *system.equations)]
        of_facts = max(part.total_degree() for part in parts)
        self.degree = max(system.goal.total_degree(), of_facts - _BELOW_THE_FACTS, 1) + slack
        highest = [max(degrees) for degrees in zip(*(part.degrees() for part in parts), strict=True)]
        self.caps = [self.degree if system.equations else most + slack for most in highest]
        self.is_homogeneous = all(len({sum(powers) for powers in part.monoms()}) <= 1 for part in parts)

    def spend(self, units: float) -> None:
        """Programs charge in advance, and one that is too large to start costs nothing."""
        if units > self.system.ground.quest.work:
            raise GiveUp
        self.system.ground.spend(units)

    def by_linear_program(self) -> Line | None:
        signed = [known.polynomial for known in self.system.facts]
        for variable in self.variables:
            if variable not in signed:
                self.factors.append(Known(variable**2, plain(self.system.lifted(variable)) ** 2))
        products = list(islice(self._products(self.degree), _MAX_PRODUCTS + 1))
        self.spend(len(products) / 50)
        if len(products) > _MAX_PRODUCTS:
            return None
        products = [product for product in products if self._fills(product.polynomial)]
        multiples = self._multiples()
        costs = [(1 + len(p.places)) * (1 + 20 * p.places.count(_NEGATION) ** 3) for p in products]
        rays = [self._counted(product) for product in products]
        weights = combination(self.counter, rays, self._free(multiples), self.spend, costs)
        if weights is None:
            return None
        summands = [
            _Summand(w, product, self.one) for w, product in zip(weights, products, strict=False) if w
        ]
        return self._line(summands, multiples, weights[len(products) :])

    def by_semidefinite_program(self) -> Line | None:
        products = list(islice(self._products(1), _MAX_BLOCKS + 1))
        if len(products) > _MAX_BLOCKS:
            products = list(self._products(1, 2))
        blocks = [Block(part.polynomial, self._monomials(part.polynomial, 2)) for part in products]
        self.spend(len(products) / 10)
        sizes = [len(block.basis) for block in blocks]
        if max(sizes) < 2 or sum(size * (size + 1) // 2 for size in sizes) > _MAX_ENTRIES:
            return None
        powers = [_Product((_NEGATION,) * k, (-self.system.goal) ** k) for k in self._powers_of_negation()]
        strict = [p for p in (*products, *powers) if self._is_strict(p) and self._fits(p.polynomial)]
        strict = [product for product in strict if self._fills(product.polynomial)]
        blocks += [Block(self._counted(product), [self.one]) for product in strict]
        multiples = self._multiples()
        if not (
            strict and (found := sum_of_squares(self.counter, blocks, self._free(multiples), self.spend))
        ):
            return None
        owners = [*products, *strict]
        summands = [_Summand(square.weight, owners[square.block], square.root) for square in found[0]]
        return self._line(summands, multiples, found[1])

    # The terms on offer

    def _fits(self, polynomial: Polynomial) -> bool:
        is_low = all(map(le, polynomial.degrees(), self.caps))
        return is_low and polynomial.total_degree() <= self.degree

    def _fills(self, polynomial: Polynomial) -> bool:
        """Where all is homogeneous, terms of different degrees cannot help each other."""
        return not self.is_homogeneous or polynomial.total_degree() == self.degree

    def _products(self, repeats: int, longest: int = _MAX_PRODUCTS) -> Iterator[_Product]:
        """The shortest first, with no factor more than `repeats` times, and the negation at most twice."""
        degrees = [known.polynomial.total_degree() for known in self.factors]
        limits = [repeats if degree > 0 else 1 for degree in degrees]
        limits[_NEGATION] = min(limits[_NEGATION], 2)
        waiting = deque([_Product((), self.one)])
        while waiting and len((product := waiting.popleft()).places) <= longest:
            yield product
            room = self.degree - product.polynomial.total_degree()
            for place in range(max(product.places, default=0), len(self.factors)):
                is_allowed = degrees[place] <= room and product.places.count(place) < limits[place]
                if is_allowed and self._fits(grown := product.polynomial * self.factors[place].polynomial):
                    waiting.append(_Product((*product.places, place), grown))

    def _powers_of_negation(self) -> range:
        return range(2, 1 + self.degree // max(self.system.goal.total_degree(), 1))

    def _monomials(self, factor: Polynomial, power: int) -> list[Polynomial]:
        """Those whose `power` times `factor` is on offer."""
        room = (self.degree - factor.total_degree()) // power
        found = [self.one] * (room >= 0)
        for variable, cap, used in zip(self.variables, self.caps, factor.degrees(), strict=False):
            found = [
                monomial * variable**k
                for monomial in found[:_MAX_MONOMIALS]
                for k in range(min(room - monomial.total_degree(), (cap - used) // power) + 1)
            ]
        return [
            monomial for monomial in found if not self.is_homogeneous or self._fills(factor * monomial**power)
        ]

    def _multiples(self) -> list[tuple[Known, Polynomial]]:
        equations = self.system.equations
        return [(known, monomial) for known in equations for monomial in self._monomials(known.polynomial, 1)]

    @staticmethod
    def _free(multiples: Sequence[tuple[Known, Polynomial]]) -> list[Polynomial]:
        return [known.polynomial * monomial for known, monomial in multiples]

    def _is_strict(self, product: _Product) -> bool:
        if self.system.is_strict and _NEGATION in product.places:
            return False
        return all(self.factors[place].form.is_strict for place in product.places)

    def _counted(self, product: _Product) -> Polynomial:
        """The spare variable adds up the weights of the positive products, which must come to 1."""
        return product.polynomial + self.counter * size_of(product.polynomial) * self._is_strict(product)

    # The witness

    def _line(
        self,
        summands: Sequence[_Summand],
        multiples: Sequence[tuple[Known, Polynomial]],
        weights: Sequence[Fraction],
    ) -> Line:
        system = self.system
        negated = [summand for summand in summands if _NEGATION in summand.product.places]
        unit = content(s.weight for s in negated or summands)
        zero = NOTHING
        for known in system.equations:
            parts = zip(multiples, weights, strict=True)
            cofactor = sum((system.lifted(m) * w for (k, m), w in parts if w and k is known), Ratio.of(0))
            zero += plain(cofactor / unit) * known.form

        def total(chosen: Sequence[_Summand], negation: Form) -> Form:
            return added(self._form(summand, unit, negation) for summand in chosen)

        if not negated:
            return _absurd(system.fact, system.ground, total(summands, UNIT) + zero)
        if all(summand.product.places.count(_NEGATION) == 1 for summand in negated):
            others = [summand for summand in summands if _NEGATION not in summand.product.places]
            return system.concluded(total(others, UNIT) + zero, total(negated, UNIT))
        core = system.ground.term(system.core)
        wanted, denied = (
            Relation(op, core, ZERO) for op in ((">", "<=") if system.is_strict else (">=", "<"))
        )

        def in_case(fact: Fact, inner: Ground) -> Line:
            if line := inner.lookup(fact):
                return line
            return _absurd(fact, inner, total(summands, -system.goal_form(inner.need(denied))) + zero)

        return system.from_core(system.ground.cases(wanted, wanted, in_case))

    def _form(self, summand: _Summand, unit: Fraction, negation: Form) -> Form:
        root, places = self.system.lifted(summand.root), summand.product.places
        scale = content(map(fraction, summand.root.coeffs()))
        forms = [negation, *(known.form for known in self.factors[1:])]
        powers = [forms[k] ** places.count(k) for k in dict.fromkeys(places) if forms[k] is not UNIT]
        square = UNIT if root.constant else plain(root / scale) ** 2
        return reduce(Form.__mul__, [*powers, square], constant(summand.weight * scale**2 / unit))


def _absurd(fact: Fact, ground: Ground, form: Form) -> Line:
    contradiction = ground.by_form(ABSURD, form)
    return contradiction if fact == ABSURD else ground.step("absurd", fact, contradiction)
