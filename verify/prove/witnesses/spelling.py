"""The kernel's normal forms, computed with FLINT for speed, and the way back from a form to a tidy term."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from fractions import Fraction
from functools import reduce
from math import gcd, lcm

from verify.kernel.normal_form import Matrix, NormalForms, Word
from verify.kernel.settled_terms import settle
from verify.language.tree import ONE, ZERO, Term, apply, block, number, product, unsigned
from verify.prove import ratios
from verify.prove.ratios import UNPAID, Ratio

_LONGEST_SUM = 64  # a longer one is halved, so that its tree stays shallow


class _Ratios:
    of = staticmethod(Ratio.of)
    generator = staticmethod(Ratio.generator)

    def spend(self, units: int) -> None:
        UNPAID.cost += units / 2_000


class Speller(NormalForms):
    def __init__(self, is_nonzero: Callable[[Term], bool]) -> None:
        super().__init__(_Ratios(), is_nonzero)
        self.terms: dict[Ratio, Term] = {}
        self.one = ratios.ONE  # by which multiplying costs nothing

    def copied(self, is_nonzero: Callable[[Term], bool], *, with_values: bool) -> Speller:
        """One that numbers the atoms met so far in the same way, and goes on by itself."""
        twin = _copied(self, is_nonzero, with_values)
        assert isinstance(twin, Speller)
        twin.terms = dict(self.terms)
        return twin

    def term(self, value: Ratio | Matrix) -> Term:
        return settle(self._of_ratio(value) if isinstance(value, Ratio) else self._of_matrix(value))

    def cells(self, matrix: Matrix) -> list[list[Matrix]]:
        """Its blocks, by the partitions in which its words are placed. With none, it is one block."""
        mirrored = self.transposed(matrix)
        heights, widths = self._partition(matrix), self._partition(mirrored)
        strips = [self.times(self.transposed(row), matrix) for row in heights]
        return [[self.times(strip, column) for column in widths] for strip in strips]

    def _partition(self, matrix: Matrix) -> list[Matrix]:
        parts = (self.letters[word[0][0]].part for word in matrix.words if word and not word[0][1])
        sizes = next((part[0] for part in parts if part), (matrix.rows,))
        return [self.embedding(sizes, place) for place in range(len(sizes))]

    def in_blocks(self, matrix: Matrix) -> Term:
        """As `term`, but as a block matrix where it is one."""
        cells = self.cells(matrix)
        letters = (index for row in cells for cell in row for word in cell.words for index, _ in word)
        if len(cells) == len(cells[0]) == 1 or any(self.letters[index].part for index in letters):
            return self.term(matrix)
        return settle(block(map(self.term, row) for row in cells))

    def word_of(self, word: Word, rows: Term, columns: Term) -> Matrix:
        return Matrix(rows, columns, {word: self.one})

    def _of_matrix(self, matrix: Matrix) -> Term:
        if (matrix.rows, matrix.columns) == (ONE, ONE):
            return self._of_ratio(matrix.words.get((), Ratio.of(0)))
        parts = []
        for word in sorted(matrix.words, key=lambda word: (len(word), word)):
            factor = self._of_ratio(matrix.words[word])
            size, letters = unsigned(factor), self.word_term(word, matrix.rows)
            scaled = letters if size == ONE else size * letters
            parts.append(scaled if size is factor else -scaled)
        return signed_sum(parts) if parts else apply("zeros", matrix.rows, matrix.columns)

    def _of_ratio(self, ratio: Ratio) -> Term:
        if ratio not in self.terms:
            self.terms[ratio] = self._factored(ratio)
        return self.terms[ratio]

    def _factored(self, ratio: Ratio) -> Term:
        """In factors, each with integer coefficients."""
        if ratio.constant is not None:
            return number(ratio.constant)
        scale, factors = ratio.factors
        above: list[Term] = []
        below: list[Term] = []
        for factor, power in factors:
            content, term = self._of_polynomial(factor)
            scale *= content**power
            (above if power > 0 else below).append(term if abs(power) == 1 else term ** abs(power))
        top = product([number(abs(scale.numerator))] * (abs(scale.numerator) != 1) + above)
        below = [number(scale.denominator)] * (scale.denominator != 1) + below
        size = top / product(below) if below else top
        return size if scale > 0 else -size

    def _of_polynomial(self, polynomial: Ratio) -> tuple[Fraction, Term]:
        """A rational, and the term that it multiplies."""
        monomials = sorted(polynomial.monomials(), key=lambda monomial: monomial[0] < 0)
        values = [value for value, _ in monomials]
        content = Fraction(gcd(*(v.numerator for v in values)), lcm(*(v.denominator for v in values)))
        parts = []
        for value, powers in monomials:
            size = abs(value / content)
            factors = [self.atoms[g] if power == 1 else self.atoms[g] ** power for g, power in powers.items()]
            term = product([number(size)] * (size != 1) + factors)
            parts.append(term if value > 0 else -term)
        return content, signed_sum(parts)


def signed_sum(parts: list[Term]) -> Term:
    if len(parts) > _LONGEST_SUM:
        return signed_sum(parts[: len(parts) // 2]) + signed_sum(parts[len(parts) // 2 :])
    return reduce(lambda a, b: a + b if unsigned(b) is b else a - unsigned(b), parts or [ZERO])


def _copied(forms: NormalForms, is_nonzero: Callable[[Term], bool], with_values: bool) -> NormalForms:
    twin = copy(forms)
    twin.is_nonzero, twin.atoms, twin.letters = is_nonzero, forms.atoms[:], forms.letters[:]
    twin.seen = {head: known[:] for head, known in forms.seen.items()}
    twin.numbers, twin.matrices = (dict(forms.numbers), dict(forms.matrices)) if with_values else ({}, {})
    twin.inner_words = dict(forms.inner_words)
    if "bodies" in forms.__dict__:
        twin.bodies = _copied(forms.bodies, is_nonzero, with_values)
    return twin
