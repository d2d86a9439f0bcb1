"""Signs for large x of terms that hold waves: atoms that stay in [-1, 1] and have no limit."""

from __future__ import annotations

from fractions import Fraction
from math import comb, prod

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.tree import ONE, ZERO, Apply, Relation, Term, number, product, total
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.tending.growth_scale import as_ratio, over
from verify.prove.witnesses.tending.sum_expansions import SumExpansions

_MAX_PIECES = 27

Piece = tuple[Ratio, list[Term]]  # a coefficient without waves, and the factors of its weight


class Oscillation(SumExpansions):
    """In Bernstein's basis, a polynomial in waves is a weighted mean of its coefficients."""

    def waves(self, ratio: Ratio) -> list[int]:
        atoms = {g: self.speller.atoms[g] for g in ratio.generators if g not in self.elements}
        return [g for g, atom in atoms.items() if self.moves(atom) and atom not in self.rests]

    def pieces(self, polynomial: Ratio) -> list[Piece]:
        found: list[Piece] = [(polynomial, [])]
        degrees = {wave: polynomial.degree(wave) for wave in self.waves(polynomial)}
        degrees = {wave: degree if degree == 1 else 2 * degree for wave, degree in degrees.items()}
        if prod(degree + 1 for degree in degrees.values()) > _MAX_PIECES:
            raise GiveUp
        for wave, degree in degrees.items():
            atom = self.speller.atoms[wave]
            rise, fall = atom - -ONE, ONE - atom
            shares = (number(Fraction(comb(degree, k), 2**degree)) for k in range(degree + 1))
            weights = [[share, *[rise] * k, *[fall] * (degree - k)] for k, share in enumerate(shares)]
            found = [
                (mean, [*weight, *further])
                for part, weight in found
                for mean, further in zip(_in_bernsteins_basis(part, wave, degree), weights, strict=True)
            ]
        return found

    def wavers(self, ratio: Ratio) -> bool:
        """Whether a leading term holds a wave."""
        parts = (ratio.top, ratio.bottom) if ratio and self.waves(ratio) else ()
        return any(self.waves(self._leading(part, self._largest(part))) for part in parts)

    def _common_sign(self, polynomial: Ratio) -> int:
        signs = {self.sign(self.lead(mean)[0]) if mean else 0 for mean, _ in self.pieces(polynomial)}
        if signs not in ({1}, {-1}):
            raise GiveUp
        return signs.pop()

    def eventual_sign(self, term: Term) -> int:
        if not self.wavers(ratio := self.value(term)):
            return super().eventual_sign(term)
        return self._common_sign(ratio.top) * self._common_sign(ratio.bottom)

    def _sign_line(self, term: Term, *, needs_direction: bool) -> Line:
        if not self.wavers(ratio := self.value(term)):
            return super()._sign_line(term, needs_direction=needs_direction)
        top, bottom = map(self._away_from_zero, (ratio.top, ratio.bottom))
        fact = Relation(">" if self.eventual_sign(term) > 0 else "<", term, ZERO)
        return self._by_expansions(fact, top, bottom, form=sides(top.fact)[0] / sides(bottom.fact)[0])

    def _away_from_zero(self, polynomial: Ratio) -> Line:
        """Each coefficient exceeds one small monomial, and so does their mean."""
        sign, term = self._common_sign(polynomial), self.term(polynomial)
        fact = Relation(">" if sign > 0 else "<", term, ZERO)
        if not self.wavers(polynomial):
            return self.exactly(fact)
        pieces, smallest = self.pieces(polynomial * sign), self._largest(polynomial)
        for mean, _ in pieces:
            smallest = min(smallest, self.size(mean), key=lambda size: self.trend(over(size, smallest)))
        least = self.term(as_ratio(over(smallest, ((self.tower[0], 1),))))
        margins = [least, *(self.term(mean) - least for mean, _ in pieces)]
        lines = [self.exactly(Relation(">", margin, ZERO)) for margin in margins]
        lines += [line for wave in self.waves(polynomial) for line in self._range(self.speller.atoms[wave])]
        pairs = zip(margins[1:], pieces, strict=True)
        form = total([least, *(product([margin, *weight]) for margin, (_, weight) in pairs)])
        return self.by_algebra(fact, *lines, form=form if sign > 0 else -form)

    def _range(self, wave: Term) -> list[Line]:
        if isinstance(wave, Apply) and wave.op in ("sin", "cos"):
            return [self.theorem(f"{wave.op}-range", link, x=wave.args[0]) for link in (0, 1)]
        return [self.far_ground(wave).need(Relation("<=", *pair)) for pair in ((-ONE, wave), (wave, ONE))]


def _in_bernsteins_basis(polynomial: Ratio, wave: int, degree: int) -> list[Ratio]:
    powers, nought = polynomial.coefficients(wave) if polynomial else [], Ratio.of(0)
    # The wave is 2*u - 1, for u in [0, 1].
    in_u = [
        sum((value * (comb(p, i) * 2**i * (-1) ** (p + i)) for p, value in enumerate(powers)), nought)
        for i in range(degree + 1)
    ]
    return [
        sum((in_u[i] * Fraction(comb(k, i), comb(degree, i)) for i in range(k + 1)), nought)
        for k in range(degree + 1)
    ]
