"""Terms with no expansion, between two that have one. Their place between the two is a wave."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace as with_fields
from itertools import product as combinations

from verify.kernel.entry_steps import places_in
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.kernel.sum_steps import is_finite_sum
from verify.language.definedness import in_range
from verify.language.shapes import shape
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Name,
    Relation,
    Term,
    apply,
    children,
    replace,
    sides,
    substitute,
    subterms,
    total,
)
from verify.prove.proof import GiveUp
from verify.prove.witnesses.entries.small_matrices import is_small, literal
from verify.prove.witnesses.entries.sum_proposals import is_plausible
from verify.prove.witnesses.tending.growth_scale import over
from verify.prove.witnesses.tending.large_values import Rewritten
from verify.prove.witnesses.tending.oscillation import Oscillation
from verify.prove.witnesses.tending.power_tables import power_table

_MAX_LOOSE_PARTS = 2
_WORK_FOR_A_BOUND = 400


class Bracketing(Oscillation):
    def between(self, below: Line, above: Line) -> Rewritten:
        """From `low <= term <= high`: it is the middle of the two, plus half their distance times a sine."""
        (low, term), high = sides(below.fact), sides(above.fact)[1]
        width = high - low
        wide, place = self.exactly(Relation(">", width, ZERO)), 2 * (term - low) / width - 1
        for fact, line, form in (
            (Relation(">=", place, -ONE), below, 2 * (term - low) / width),
            (Relation("<=", place, ONE), above, -(2 * (high - term) / width)),
        ):
            self.shown[fact] = self.by_algebra(fact, line, wide, form=form)
        law = self.theorem("sin-asin", x=place)
        wave = sides(law.fact)[0]
        self.rewritten[wave] = wave, ()
        exact = self.by_algebra(Relation("==", term, low + width * (1 + place) / 2), wide)
        return self.by_equation(self.equals(Relation("==", term, low + width * (1 + wave) / 2), exact, law))

    def rounded(self, term: Term, inner: Term) -> Rewritten:
        return self.between(*(self.theorem("floor-bounds", link, x=inner) for link in (0, 1)))

    def opaque(self, term: Term) -> Rewritten:
        try:
            return super().opaque(term)
        except GiveUp:
            if is_finite_sum(term) and not shape(term):
                return self._by_terms(term)
            if isinstance(term, Apply) and any(map(shape, term.args)):
                return self._of_matrix(term)
            raise

    # Sums

    def _by_terms(self, whole: Binder) -> Rewritten:
        far = self.far_ground(whole)
        k = far.fresh(whole.bound[0], whole, self.x)
        inside, body = far.assume(*in_range(k, *whole.args)), substitute(whole.body, {whole.bound[0]: k})
        candidates, lines = list(self._frozen(body, k, whole.args)), []
        for turn in (1, -1):
            for other in candidates:
                each = Relation("<=", *(other, body)[::turn])
                if is_plausible(each, inside) and inside.prove(each, work=_WORK_FOR_A_BOUND):
                    bound = with_fields(whole, bound=(k.name,), body=other)
                    fact = Relation("<=", *(bound, whole)[::turn])
                    lines.append(
                        far.step("termwise", fact, by=lambda goal, _: inside.need(goal), names=[k.name])
                    )
                    break
            else:
                raise GiveUp
        return self.between(*lines)

    def _frozen(self, body: Term, k: Name, ends: tuple[Term, ...]) -> Iterator[Term]:
        """The term with each wave at 1 or -1, and each sum of the index and x at an end of the range."""
        choices: dict[Term, list[Term]] = {}
        for part in subterms(body, under_binders=False):
            if isinstance(part, Apply) and k.name in part.names and choices.keys().isdisjoint(subterms(part)):
                if part.op in ("sin", "cos") or (part.op, part.args[0]) == ("^", -ONE):
                    choices[part] = [-ONE, ONE]
                elif self.moves(part) and part.op not in ("*", "/", "neg"):
                    choices[part] = [substitute(part, {k.name: end}) for end in ends]
        if 0 < len(choices) <= _MAX_LOOSE_PARTS:
            for values in combinations(*choices.values()):
                yield settle(replace(body, dict(zip(choices, values, strict=True))))

    # Small matrices

    def _of_matrix(self, term: Apply) -> Rewritten:
        far, (matrix, *rest) = self.far_ground(), term.args
        powers = [
            part for part in subterms(matrix) if isinstance(part, Apply) and part.op == "^" and shape(part)
        ]
        growing = [power for power in powers if self.moves(power.args[1])]
        if not is_small(replace(matrix, {power: power.args[0] for power in growing})):
            raise GiveUp
        if any(self.moves(power.args[0]) for power in growing):
            raise GiveUp
        lines = [power_table(power, far, self) for power in growing]
        plain = replace(matrix, {sides(line.fact)[0]: sides(line.fact)[1] for line in lines})
        if getattr(plain, "op", "") != "block" or any(
            shape(cell) for row in children(plain) for cell in children(row)
        ):
            lines = lines or [literal(plain, far)]
            plain = replace(matrix, {sides(line.fact)[0]: sides(line.fact)[1] for line in lines})
        if plain != matrix:
            return self.by_way_of(term, settle(Apply(term.op, (plain, *rest))), *lines)
        if term.op != "norm":
            raise GiveUp
        return self._norm(term)

    def _norm(self, term: Term) -> Rewritten:
        """It lies between the largest entry and twice the Frobenius norm."""
        [table], far = children(term), self.far_ground()
        cells = [cell for row in children(table) for cell in children(row)]
        sizes = [
            (self.size(self.value(c)), c, place)
            for c, place in zip(cells, places_in(table), strict=True)
            if self.value(c)
        ]
        if not sizes:
            raise GiveUp
        largest, cell, (i, j) = sizes[0]
        for size, other, place in sizes[1:]:
            if self.trend(over(size, largest)) > 0:
                largest, cell, (i, j) = size, other, place
        entry = far.need(Relation("==", apply("entry", table, i, j), cell))
        below = far.equals(
            Relation("<=", apply("abs", cell), term), far.theorem("entry-norm", A=table, i=i, j=j), entry
        )
        root = apply("sqrt", total(other**2 for _, other, _ in sizes))
        length = far.need(Relation("==", apply("frobenius", table), root))
        above = far.equals(Relation("<=", term, root), far.theorem("frobenius-dominates", A=table), length)
        form = (term - root) - root
        return self.between(below, self.by_algebra(Relation("<=", term, 2 * root), above, form=form))
