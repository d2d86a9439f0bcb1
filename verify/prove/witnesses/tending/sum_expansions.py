"""Sums and products whose ends grow: by a closed form, a series of the table, or the size of their terms."""

from __future__ import annotations

import dataclasses
from contextlib import suppress

from verify.kernel.approaches import approaches
from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import INFINITIES, settle
from verify.kernel.sum_steps import halves, reindexed
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import linear_form, shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.term_parts import is_a, is_binder, times
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
    map_children,
    number,
    product,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.sums.products import closed_product
from verify.prove.fast.sums.summands import powered_factors
from verify.prove.witnesses.entries.closing_sums import closing_step
from verify.prove.witnesses.entries.inducting import Induction
from verify.prove.witnesses.entries.sum_proposals import fast_context
from verify.prove.witnesses.entries.working_out import Worker
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.function_expansions import Expansions
from verify.prove.witnesses.tending.growth_scale import WORK_FOR_A_SIGN, Grains, TooCoarse, Undecided
from verify.prove.witnesses.tending.large_values import Rewritten
from verify.prove.witnesses.tending.series_matching import HARMONIC, Match, matched, standard_sum

_TAILS_START = number(2)  # where 1/k, 1/log(k) and 1/(k - 1) are all defined
_MAX_MAIN_TERMS = 4
_MAX_FIRST_FACTORS = 2


def _with(whole: Binder, body: Term | None = None, *, high: Term | None = None) -> Binder:
    return dataclasses.replace(whole, body=body or whole.body, args=(whole.args[0], high or whole.args[1]))


def _quotient(factors: list[tuple[Term, int]]) -> Term:
    top, bottom = (product(factor for factor, power in factors if power == side) for side in (1, -1))
    return top if bottom == ONE else top / bottom


def _tidied(term: Term) -> Term:
    """With like terms collected in each of its sums."""
    inner = map_children(term, _tidied)
    return tidy(inner) if is_a(inner, "+", "-") and not shape(inner) else inner


class SumExpansions(Expansions):
    def opaque(self, term: Term) -> Rewritten:
        if not is_binder(term, "sum", "prod") or shape(term):
            return super().opaque(term)
        if is_infinite(term):
            return self._tail(term)
        far = self.far_ground(term)
        attempt = (closing_step, term, *(line.fact for line in far.known))
        if attempt not in far.quest.dead_ends:
            worker = Worker(far, closing_step)
            closed, lines = worker.worked(term)
            if not any(isinstance(part, Binder) and self.moves(part) for part in subterms(closed)):
                return self.by_way_of(term, closed, *lines)
            for _, split in worker.splits(closed):
                if split.op == "==" and not self.moves(*sides(split)):
                    raise Undecided(split)
            far.quest.dead_ends.update([attempt] * (far.quest.tier == Tier.DEEP))
        if term.op == "prod":
            with suppress(GiveUp):
                return self.by_equation(self._closed_product(term, far))
            return self._by_logarithms(term, far)
        if self.moves(term.body):
            return self._with_steady_terms(term, far)
        if self.moves(term.args[0]):
            return self._started(term, ONE, far)
        self.tends(term.args[1])
        with suppress(GiveUp):  # the series of the table may diverge at this argument
            if match := matched(term, self.ground):
                return self._standard(term, match, far)
        if is_a(term.body, "+", "-"):
            with suppress(GiveUp):
                return self._by_summands(term, term.body, far)
        return self._by_size(term, far)

    def _closed_product(self, whole: Binder, far: Ground) -> Line:
        index, start = far.fresh("m", whole), tidy(whole.args[0] - 1)
        partial = _with(whole, high=index)
        inside = self.ground.assume(Property(index, "integer"), Relation(">=", index, start))
        with fast_context(inside) as context:
            closed = closed_product(partial, context)
        formula = Relation("==", partial, inside.simplified(closed)[0])
        return Induction(formula, index, whole.args[1]).starting(start, far)

    def _by_logarithms(self, whole: Binder, far: Ground) -> Rewritten:
        """Its first factors may be 0 or negative, and are then set apart."""
        index, low = far.fresh("m", whole, self.x), whole.args[0]
        for count in range(_MAX_FIRST_FACTORS + 1):
            later = far.assume(Property(index, "integer"), Relation(">=", index, tidy(low + count)))
            if later.prove(Relation(">", body_at(whole, index), ZERO), work=WORK_FOR_A_SIGN):
                break
        else:
            raise GiveUp
        if count:
            at = tidy(low + count - 1)
            return self.by_equation(far.step("split", Relation("==", whole, halves(whole, at)), at=at))
        logarithms = dataclasses.replace(whole, op="sum", body=apply("log", whole.body))
        formula = Relation("==", _with(whole, high=index), apply("exp", _with(logarithms, high=index)))
        line = Induction(formula, index, whole.args[1]).starting(tidy(low - 1), far)
        return self.by_equation(line)

    def _tail(self, whole: Binder) -> Rewritten:
        """A series whose start moves is the whole series, less a finite sum."""
        if whole.op != "sum" or self.moves(whole.body):
            return super().opaque(whole)
        far, [limit] = self.far_ground(), approaches(whole)
        far = far.having(self.exactly(Relation(">", whole.args[0], _TAILS_START)))
        inner = type(self)(far, limit, Grains(), 0)
        assert isinstance(inner.body, Binder)
        inner.rewritten[inner.body] = inner._started(inner.body, _TAILS_START, inner.far_ground(inner.body))
        value = inner.tends(inner.body)
        line = far.step("limit value", Relation("==", whole, value), inner.limits[inner.body])
        return self.by_equation(line)

    # Rearranging

    def _names(self, whole: Binder, far: Ground) -> list[str]:
        return [far.fresh(whole.bound[0], whole, self.x).name]

    def _linear(self, whole: Binder, combination: Term, far: Ground) -> Rewritten:
        (low, high), fact = whole.args, Relation("==", whole, combination)
        line = far.step("linearity", fact, low=low, high=high, names=self._names(whole, far))
        return self.by_equation(line)

    def _by_summands(self, whole: Binder, body: Apply, far: Ground) -> Rewritten:
        return self._linear(whole, apply(body.op, *(_with(whole, body=part) for part in body.args)), far)

    def _shifted(self, whole: Binder, amount: Term, far: Ground) -> Rewritten:
        """The new index exceeds the old one by `amount`."""
        names, shift = self._names(whole, far), tidy(-amount)
        moved = reindexed(whole, Name(names[0]), shift, False)
        line = far.step("reindexing", Relation("==", whole, moved), shift=shift, names=names)
        if not self.moves(moved.body):
            return self.by_equation(line)
        steady = _with(moved, body=_tidied(moved.body))
        if self.moves(steady.body):
            raise GiveUp
        restated = far.step("termwise", Relation("==", moved, steady), names=self._names(moved, far))
        return self.by_way_of(whole, steady, far.equals(Relation("==", whole, steady), line, restated))

    def _with_steady_terms(self, whole: Binder, far: Ground) -> Rewritten:
        """The terms are freed of x, by taking out a factor or by shifting the index."""
        [index] = map(Name, whole.bound)
        written = powered_factors(whole.body)
        factors = [(piece, power) for part, power in written for piece in self._apart(part, index)]
        outer = [pair for pair in factors if index.name not in pair[0].names and self.moves(pair[0])]
        if not outer and is_a(whole.body, "+", "-"):
            with suppress(GiveUp):
                return self._by_summands(whole, whole.body, far)
        if outer:
            inner = _quotient([pair for pair in factors if pair not in outer])
            return self._linear(whole, _quotient(outer) * _with(whole, body=inner), far)
        for part in subterms(whole.body, under_binders=False):
            if self.moves(part) and not shape(part) and linear_form(part).get(index) == 1:
                return self._shifted(whole, tidy(part - index), far)
        raise GiveUp

    def _apart(self, factor: Term, index: Name) -> list[Term]:
        """r^(x - k) is a power that moves times one that does not, and so is exp(x - k)."""
        if is_a(factor, "^", "exp") and not self.moves(*factor.args[:-1]):
            *base, exponent = factor.args
            outer = tidy(substitute(exponent, {index.name: ZERO}))
            inner = self.ground.term(self.ground.speller.number(exponent - outer))
            if self.moves(outer) and inner != ZERO and not self.moves(inner):
                return [apply(factor.op, *base, part) for part in (outer, inner)]
        return [factor]

    def _started(self, whole: Binder, start: Term, far: Ground) -> Rewritten:
        """By way of the sum from an earlier start."""
        longer, at = dataclasses.replace(whole, args=(start, whole.args[1])), tidy(whole.args[0] - 1)
        parts = halves(longer, at)
        assert isinstance(parts, Apply)
        line = far.step("split", Relation("==", longer, parts), at=at)
        difference = parts - parts.args[0]
        joined = far.by_form(Relation("==", whole, difference))
        return self.by_equation(far.equals(Relation("==", whole, longer - parts.args[0]), joined, line))

    # Limits

    def _standard(self, whole: Binder, match: Match, far: Ground) -> Rewritten:
        if match.shift:
            return self._shifted(whole, number(match.shift), far)
        table = standard_sum(match.theorem, match.values)
        alike = dataclasses.replace(table, args=whole.args)
        if whole != alike:
            combination = times(match.multiple, alike)
            if not match.is_exact:
                rest = whole.body - match.multiple * body_at(table, Name(whole.bound[0]))
                combination += _with(whole, body=rest)
            return self._linear(whole, combination, far)
        if whole.args[0] != table.args[0]:
            return self._started(whole, table.args[0], far)
        known = self.theorem(match.theorem, -1, **match.values)
        if self.order and (finer := self._finely(whole, far, known)):
            return finer
        body = self._at_end(known, whole.args[1], far)
        if match.theorem != HARMONIC:
            return self.rewritten[body]
        return self.by_equation(self.identity(whole, body + apply("log", whole.args[1])))

    def _at_end(self, line: Line, end: Term, far: Ground) -> Term:
        """A known limit along the integers, at an integer that tends to oo. Returns its body there."""
        if end == apply("floor", self.x):
            body = self.composed(line, self.x)
        else:
            rounded, whole = self.composed(line, end), Relation("==", apply("floor", end), end)
            body = replace(rounded, {whole.left: end})
            self.limit_step(self.equals(Relation("==", body, rounded), far.need(whole)), sides(line.fact)[1])
        self.rewritten[body] = self.about_its_limit(body)
        return body

    def _by_size(self, whole: Binder, far: Ground) -> Rewritten:
        """Its terms are compared with the rises of a scale."""
        if self.order and (finer := self._finely(whole, far, None)):
            return finer
        partial = _with(whole, high=apply("floor", self.x))
        scale, _ = self._scale(partial, ZERO)
        line = self._compared(partial, ZERO, scale, converges=self.tends(scale) == ZERO)
        body = self._at_end(line, whole.args[1], far)
        if body == whole:
            return self.rewritten[body]
        assert isinstance(body, Apply)
        return self.by_equation(self.identity(whole, body * body.args[1]))

    def _finely(self, whole: Binder, far: Ground, known: Line | None) -> Rewritten | None:
        """As Euler and Maclaurin do: each main term is taken off, and the rest compared again.

        `known` is a theorem on the limit of the sum, less its terms that grow.
        """
        partial, main, line = _with(whole, high=apply("floor", self.x)), ZERO, None
        settled: Term | None = None  # the sum less those terms, once its limit is known
        with suppress(GiveUp, TooCoarse):
            for _ in range(min(self.order + 1, _MAX_MAIN_TERMS)):
                scale, multiple = self._scale(partial, main)
                if self.tends(scale) == ZERO:
                    if not settled:
                        limit = known or self._compared(partial, main, scale, converges=True)
                        settled = self.composed(limit, self.x)
                        main += sides(self.limits[settled].fact)[1]
                    self._vanishes(partial - main, settled, partial)
                line = self._compared(partial, main, scale, converges=False)
                main += multiple * scale
        if not line:
            return None
        body = self._at_end(line, whole.args[1], far)
        top, scale = children(body)
        taken_off = ZERO if top == whole else children(top)[1]
        return self.by_equation(self.identity(whole, body * scale + taken_off))

    def _vanishes(self, rest: Term, settled: Term, partial: Term) -> None:
        """They differ by a term without the sum, whose limit is plain."""
        others = replace(rest, {partial: ZERO}) - replace(settled, {partial: ZERO})
        if self.moves(others):
            self.tends(others)
        self.limit_step(self.identity(rest, settled + others), ZERO)

    def _rise(self, term: Term) -> Term:
        n = apply("floor", self.x)
        return term - settle(replace(term, {n: n - 1}))

    def _next_term(self, partial: Binder, main: Term) -> Term:
        last = body_at(partial, partial.args[1])
        return last if main == ZERO else last - self._rise(main)

    def _scale(self, partial: Binder, main: Term) -> tuple[Term, Term]:
        """What rises as the sum less `main` does, but for a factor; and that factor."""
        n, term = partial.args[1], self._next_term(partial, main)
        size, log = self.spelled(self.lead(self.value(term))[1]), apply("log", n)
        for factor in (n, n * log, n * log * apply("log", log), ONE):
            if self.moves(scale := self.spelled(self.lead(self.value(size * factor))[1])):
                scale = scale if self.tends(scale) == INFINITY else -scale
                if (value := self.tends(term / self._rise(scale))) not in (ZERO, *INFINITIES):
                    return scale, value
        raise GiveUp

    def _compared(self, partial: Binder, main: Term, scale: Term, *, converges: bool) -> Line:
        """That the sum less `main` converges, or else the limit of it over the scale."""
        n, rise = partial.args[1], self._rise(scale)
        top, ratio = partial if main == ZERO else partial - main, self._next_term(partial, main) / rise
        if converges:
            value = _with(partial, high=INFINITY) if main == ZERO else sides(self.tendency(top, ZERO))[0]
            kind, fact = "comparison", self.tendency(top, value)
        else:
            kind, fact = "stolz", self.tendency(top / scale, self.tends(ratio))
        self.tends(scale)
        known = [self.limits[term] for term in (ratio, scale, top) if term in self.limits]
        terms = {"scale": scale, "main": main}
        witness = {key: replace(term, {n: self.x}) for key, term in terms.items() if term != ZERO}
        return self.closing(kind, fact, self.exactly(Relation(">", rise, ZERO)), *known, **witness)
