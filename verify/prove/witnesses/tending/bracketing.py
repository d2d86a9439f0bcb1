"""Terms with no expansion, between two that have one. Their place between the two is a wave."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace as with_fields
from functools import reduce
from itertools import product as combinations

from verify.kernel.entry_steps import places_in
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.kernel.sum_steps import is_finite_sum
from verify.language.definedness import in_range
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.substitution import replace, substitute
from verify.language.term_parts import applications, is_a, is_binder, op_of
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    MatrixName,
    Name,
    Relation,
    Term,
    Unknown,
    apply,
    children,
    number,
    subterms,
    total,
)
from verify.prove.effort import GiveUp
from verify.prove.witnesses.entries.small_matrices import is_small, literal
from verify.prove.witnesses.entries.sum_proposals import is_plausible
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.growth_scale import Undecided, over
from verify.prove.witnesses.tending.large_values import Rewritten
from verify.prove.witnesses.tending.oscillation import Oscillation
from verify.prove.witnesses.tending.power_tables import power_table
from verify.prove.witnesses.tending.rectangles import between_integrals

_MAX_LOOSE_PARTS = 2
_PAST_THE_ENDS = number(3)  # so that 1/x, log(x) and the like are on the right side of 1
_WORK_FOR_A_BOUND, _WORK_FOR_A_NORM, _WORK_FOR_INTEGRALS = 400, 1_000, 1_000


def _cells(table: Term) -> list[Term]:
    return [cell for row in children(table) for cell in children(row)]


class Bracketing(Oscillation):
    is_rough = False  # whether a higher order would bracket a sum more closely

    def between(self, below: Line, above: Line) -> Rewritten:
        """From `low <= term <= high`: it is about their middle, plus half their distance times a sine."""
        (low, term), high = sides(below.fact), sides(above.fact)[1]
        if not (ends := self.value(high) or self.value(low)):
            facts = (below, above, self.equation(high, ZERO), self.equation(low, ZERO))
            return self.by_equation(self.ground.having(*facts).need(Relation("==", term, ZERO)))
        # A margin that no expansion of this order sees keeps the two apart.
        steps = (self.order + 2) * self.grains.levels[0]
        margin = self.spelled(over(self.size(ends), ((self.tower[0], steps),)))
        width, rest = high + margin - low, margin - (term - high)
        sign = self.exactly(Relation(">", margin, ZERO))
        wide = self.by_algebra(Relation(">", width, ZERO), below, above, sign, form=rest + (term - low))
        self.shown[Relation("!=", width, ZERO)] = wide
        place = 2 * (term - low) / width - 1
        for fact, line, form in (
            (Relation(">=", place, -ONE), below, 2 * (term - low) / width),
            (Relation("<=", place, ONE), above, -(2 * rest / width)),
        ):
            self.shown[fact] = self.by_algebra(fact, line, wide, sign, form=form)
        law = self.theorem("sin-asin", x=place)
        wave = sides(law.fact)[0]
        self.rewritten[wave] = wave, ()
        exact = self.by_algebra(Relation("==", term, low + width * (1 + place) / 2), wide)
        return self.by_equation(self.equals(Relation("==", term, low + width * (1 + wave) / 2), exact, law))

    def rounded(self, term: Term, inner: Term) -> Rewritten:
        return self.between(*(self.theorem("floor-bounds", link, x=inner) for link in (0, 1)))

    def opaque(self, term: Term) -> Rewritten:
        if is_binder(term, "integral"):
            return self._integral(term)
        try:
            return super().opaque(term)
        except GiveUp:
            if is_finite_sum(term) and not shape(term):
                return self._of_sum(term)
            if isinstance(term, Apply) and any(map(shape, term.args)):
                return self._of_matrix(term)
            raise

    def _integral(self, whole: Binder) -> Rewritten:
        far = self.far_ground(whole).having(self.exactly(Relation(">", self.logarithms[0], _PAST_THE_ENDS)))
        try:
            return self.by_equation(far.quest.toolbox.integral(whole, far))
        except Undecided as open_case:
            if self.moves(*sides(open_case.split)):
                raise GiveUp from None
            raise

    # Sums

    def _of_sum(self, whole: Binder) -> Rewritten:
        """Bounds on its terms are cheap, and often leave its main term open. Integrals then may not."""
        rough = None
        with suppress(GiveUp):
            rough = self._by_terms(whole)
        if self.moves(whole.body) and (not rough or self.wavers(self.value(rough[0]))):
            if rough and not self.order:
                self.is_rough = True
                return rough
            with suppress(GiveUp), self.ground.limited(work=_WORK_FOR_INTEGRALS):
                return self.between(*between_integrals(whole, self.far_ground(whole)))
        if not rough:
            raise GiveUp
        return rough

    def _by_terms(self, whole: Binder) -> Rewritten:
        far = self.far_ground(whole)
        k = far.fresh(whole.bound[0], whole, self.x)
        inside, body = far.assume(*in_range(k, *whole.args)), substitute(whole.body, {whole.bound[0]: k})
        candidates = list(self._frozen(body, k, whole.args))

        def bound(turn: int) -> Line:
            for other in candidates:
                each = Relation("<=", *(other, body)[::turn])
                if is_plausible(each, inside) and inside.prove(each, work=_WORK_FOR_A_BOUND):
                    fact = Relation("<=", *(with_fields(whole, bound=(k.name,), body=other), whole)[::turn])
                    return far.step("termwise", fact, by=lambda goal, _: inside.need(goal), names=[k.name])
            raise GiveUp

        return self.between(bound(1), bound(-1))

    def _frozen(self, body: Term, k: Name, ends: tuple[Term, ...]) -> Iterator[Term]:
        """Each wave is put at 1 or -1, each floor off by 1, and a part with both index and x at an end of the range."""
        choices: dict[Term, list[Term]] = {}
        for part in subterms(body, under_binders=False):
            if isinstance(part, Apply) and k.name in part.names and choices.keys().isdisjoint(subterms(part)):
                if part.op in ("sin", "cos") or (part.op, part.args[0]) == ("^", -ONE):
                    choices[part] = [-ONE, ONE]
                elif part.op in ("floor", "ceil"):
                    choices[part] = [part.args[0] - 1, part.args[0] + 1]
                elif self.moves(part) and part.op not in ("*", "/", "neg"):
                    choices[part] = [substitute(part, {k.name: end}) for end in ends]
        if 0 < len(choices) <= _MAX_LOOSE_PARTS:
            for values in combinations(*choices.values()):
                yield settle(replace(body, dict(zip(choices, values, strict=True))))

    # Matrices

    def _of_matrix(self, term: Apply) -> Rewritten:
        """Its powers are written as tables first, and then the whole of it."""
        far, (matrix, *rest) = self.far_ground(), term.args
        powers = [part for part in applications([matrix], "^") if shape(part) and self.moves(part.args[1])]
        has_names = any(isinstance(part, MatrixName | Unknown) for part in subterms(term))
        if has_names or not is_small(replace(matrix, {power: power.args[0] for power in powers})):
            return self._by_triangles(term, far)
        if any(self.moves(power.args[0]) for power in powers):
            raise GiveUp
        lines = [power_table(power, far, self) for power in powers]
        if not lines and (op_of(matrix) != "block" or any(map(shape, _cells(matrix)))):
            lines = [literal(matrix, far)]
        if lines:
            plain = replace(matrix, {sides(line.fact)[0]: sides(line.fact)[1] for line in lines})
            return self.by_way_of(term, settle(Apply(term.op, (plain, *rest))), *lines)
        if term.op != "norm":
            raise GiveUp
        return self._norm(term, far)

    def _by_triangles(self, term: Apply, far: Ground) -> Rewritten:
        """A norm is at most what the triangle inequality makes of it, once the matrix is multiplied out."""
        if term.op != "norm":
            raise GiveUp
        below, [matrix] = self.step("evident", Relation("<=", ZERO, term)), term.args
        if is_a(matrix, "^") and not self.moves(matrix.args[0]):
            return self.between(below, far.theorem("power-norm", A=matrix.args[0], k=matrix.args[1]))
        matrix, equation = far.simplified(matrix)
        bound = far.need(Relation("<=", apply("norm", matrix), self._majorant(matrix)), work=_WORK_FOR_A_NORM)
        return self.between(below, far.equals(Relation("<=", term, sides(bound.fact)[1]), bound, equation))

    def _majorant(self, term: Term) -> Term:
        match term:
            case _ if not shape(term):
                return apply("abs", term)
            case Apply("+" | "-" | "*" as op, args) if self.moves(term):
                return apply("*" if op == "*" else "+", *map(self._majorant, args))
            case Apply("/" | "^" as op, (matrix, other)) if self.moves(term):
                return apply(op, self._majorant(matrix), other if op == "^" else apply("abs", other))
            case Apply("neg", (inner,)):
                return self._majorant(inner)
        if self.moves(term):
            raise GiveUp
        return apply("norm", term)

    def _norm(self, term: Apply, far: Ground) -> Rewritten:
        """It lies between the largest entry and twice the Frobenius norm."""
        [table] = term.args
        placed = zip(places_in(table), _cells(table), strict=True)
        cells = {place: cell for place, cell in placed if self.value(cell)}
        if not cells:
            return self.by_equation(far.need(Relation("==", term, ZERO)))
        sizes = {place: self.size(self.value(cell)) for place, cell in cells.items()}
        i, j = reduce(lambda a, b: b if self.trend(over(sizes[b], sizes[a])) > 0 else a, sizes)
        cell = cells[i, j]
        entry = far.need(Relation("==", apply("entry", table, i, j), cell))
        bound = far.theorem("entry-norm", A=table, i=i, j=j)
        below = far.equals(Relation("<=", apply("abs", cell), term), bound, entry)
        root = apply("sqrt", total(other**2 for other in cells.values()))
        length = far.need(Relation("==", apply("frobenius", table), root))
        above = far.equals(Relation("<=", term, root), far.theorem("frobenius-dominates", A=table), length)
        form = (term - root) - root
        return self.between(below, self.by_algebra(Relation("<=", term, 2 * root), above, form=form))
