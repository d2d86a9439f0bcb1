"""Matrices of a small, known size, written out."""

from __future__ import annotations

from verify.kernel.entry_steps import Entries, places_in
from verify.kernel.normal_form import whole_exponent
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import applications
from verify.language.tree import Apply, Fact, MatrixName, Property, Relation, Term, apply, block, subterms
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.divisors import divisors
from verify.prove.witnesses.proving import Ground

Rows = list[list[Ratio]]


def nonzero_divisors(ground: Ground, *terms: Term) -> list[Line]:
    """What a step must cite, if its terms are to be multiplied out as they are here."""
    for divisor in divisors(*terms):
        ground.speller.is_nonzero(divisor)
    return [line for divisor in divisors(*terms) if (line := ground.divisors.get(divisor))]


def is_small(*terms: Term) -> bool:
    """Whether their matrices are all small, and are raised only to fixed whole powers."""
    matrices = [part for part in subterms(*terms) if shape(part)]
    return all(map(places_in, matrices)) and None not in _exponents(*terms)


def _exponents(*terms: Term) -> list[int | None]:
    return [whole_exponent(power.args[1]) for power in applications(terms, "^") if shape(power)]


def is_staged(matrix: Term) -> bool:
    """Whether it is small, and holds an inverse or a high power, whose entries have no formula."""
    return any(exponent not in (1, 2) for exponent in _exponents(matrix)) and is_small(matrix)


def by_writing_out(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property):
        if fact.name != "invertible" or not is_small(fact.term) or isinstance(fact.term, MatrixName):
            return None
        plain, lines = _plain(fact.term, ground)
        inverse = _inverse(plain, ground)
        return ground.equals(fact, ground.theorem("right-inverse", 1, A=plain, B=inverse), *lines)
    if fact.op != "==" or not shape(fact.left) or not is_small(*sides(fact)):
        return None
    (left, first), (right, second) = (_plain(side, ground) for side in sides(fact))
    return ground.equals(fact, _written_out(left, right, ground), *first, *second)


def _plain(matrix: Term, ground: Ground) -> tuple[Term, list[Line]]:
    if not is_staged(matrix):
        return matrix, []
    line = literal(matrix, ground)
    return sides(line.fact)[1], [line]


def _written_out(left: Term, right: Term, ground: Ground) -> Line:
    return ground.step("written out", Relation("==", left, right), *nonzero_divisors(ground, left, right))


def literal(matrix: Term, ground: Ground) -> Line:
    """Its equation with the table of its entries. Inverses and high powers are worked out from the inside."""
    return _Tables(ground).of(matrix)


class _Tables:
    def __init__(self, ground: Ground) -> None:
        self.ground, self.powers = ground, dict[Term, Line]()

    def of(self, matrix: Term) -> Line:
        plain, lines = self._with_tables(matrix)
        table = _table(_rows(plain, self.ground), self.ground)
        if table != plain:
            lines.append(_written_out(plain, table, self.ground))
        return self.ground.equals(Relation("==", matrix, table), *lines)

    def _with_tables(self, term: Term) -> tuple[Term, list[Line]]:
        if not isinstance(term, Apply) or not is_staged(term):
            return term, []
        if term.op == "^" and shape(term):
            if term not in self.powers:
                base = self.of(term.args[0])
                line = self._of_power(sides(base.fact)[1], whole_exponent(term.args[1]) or 0)
                self.powers[term] = self.ground.equals(Relation("==", term, sides(line.fact)[1]), line, base)
            return sides(self.powers[term].fact)[1], [self.powers[term]]
        parts = [self._with_tables(arg) for arg in term.args]
        lines = [line for _, found in parts for line in found]
        return Apply(term.op, tuple(part for part, _ in parts)), lines

    def _of_power(self, table: Term, count: int) -> Line:
        """By repeated squaring."""
        ground, power = self.ground, table**count
        if count == -1:
            return ground.theorem("right-inverse", A=table, B=_inverse(table, ground))
        if count == 0:
            return ground.by_form(Relation("==", power, apply("I", dimensions(table)[0])))
        if count in (1, 2):
            return _written_out(power, _table(_rows(power, ground), ground), ground)
        half = self._of_power(table, count // 2)
        grouped, plain = (root**2 * table if count % 2 else root**2 for root in sides(half.fact))
        law = ground.by_form(Relation("==", power, grouped))
        regrouped = ground.equals(Relation("==", power, plain), law, half)
        line = self.of(plain)
        return ground.equals(Relation("==", power, sides(line.fact)[1]), line, regrouped)


def _rows(matrix: Term, ground: Ground) -> Rows:
    entries, width = Entries(ground.quest.setting.meter), int(rational_value(dimensions(matrix)[1]) or 1)
    values = [ground.speller.number(entries.at(matrix, i, j)) for i, j in places_in(matrix)]
    ground.spend(len(values) / 10)
    return [values[start : start + width] for start in range(0, len(values), width)]


def _table(rows: Rows, ground: Ground) -> Term:
    return settle(block([map(ground.term, row) for row in rows]))


def _inverse(matrix: Term, ground: Ground) -> Term:
    """By Gauss and Jordan; the product is then written out and compared with I."""
    rows = _rows(matrix, ground)
    size = len(rows)
    rows = [[*row, *(Ratio.of(int(i == j)) for j in range(size))] for i, row in enumerate(rows)]
    for place in range(size):
        if (chosen := next((k for k in range(place, size) if rows[k][place]), None)) is None:
            raise GiveUp
        rows[place], rows[chosen] = rows[chosen], rows[place]
        pivot = [value / rows[place][place] for value in rows[place]]
        rows = [[a - row[place] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[place] = pivot
    inverse = _table([row[size:] for row in rows], ground)
    line = _written_out(matrix * inverse, apply("I", size), ground)
    ground.lines[line.fact] = line
    return inverse
