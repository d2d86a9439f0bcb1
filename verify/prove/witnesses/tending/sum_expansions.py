"""Sums and products whose ends grow: by a closed form, a series of the table, or the size of their terms."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import INFINITIES, settle
from verify.kernel.sum_steps import halves, reindexed
from verify.language.definedness import is_infinite
from verify.language.shapes import linear_form, shape, tidy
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
    map_children,
    number,
    product,
    replace,
    sides,
    subterms,
)
from verify.prove.proof import GiveUp
from verify.prove.sums.products import closed_product
from verify.prove.witnesses.entries.closing_sums import closing_step
from verify.prove.witnesses.entries.inducting import Induction
from verify.prove.witnesses.entries.sum_proposals import fast_context
from verify.prove.witnesses.entries.working_out import Worker
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.function_expansions import Expansions
from verify.prove.witnesses.tending.growth_scale import Undecided
from verify.prove.witnesses.tending.large_values import Rewritten
from verify.prove.witnesses.tending.series_matching import HARMONIC, Match, matched, standard_sum


def _with(
    whole: Binder, body: Term | None = None, low: Term | None = None, high: Term | None = None
) -> Binder:
    return dataclasses.replace(
        whole, body=body or whole.body, args=(low or whole.args[0], high or whole.args[1])
    )


def _factors(term: Term, power: int = 1) -> Iterator[tuple[Term, int]]:
    if isinstance(term, Apply) and term.op in ("*", "/"):
        yield from _factors(term.args[0], power)
        yield from _factors(term.args[1], power if term.op == "*" else -power)
    else:
        yield term, power


def _quotient(factors: list[tuple[Term, int]]) -> Term:
    top, bottom = (product(factor for factor, power in factors if power == side) for side in (1, -1))
    return top if bottom == ONE else top / bottom


def _tidied(term: Term) -> Term:
    """With like terms collected in each of its sums."""
    inner = map_children(term, _tidied)
    return tidy(inner) if isinstance(inner, Apply) and inner.op in ("+", "-") and not shape(inner) else inner


class SumExpansions(Expansions):
    def opaque(self, term: Term) -> Rewritten:
        if not isinstance(term, Binder) or is_infinite(term) or shape(term):
            return super().opaque(term)
        far = self.far_ground(term)
        worker = Worker(far, closing_step)
        closed, lines = worker.worked(term)
        if not any(isinstance(part, Binder) and self.moves(part) for part in subterms(closed)):
            return self.by_way_of(term, closed, *lines)
        for _, split in worker.splits(closed):
            if split.op == "==" and not self.moves(*sides(split)):
                raise Undecided(split)
        if term.op == "prod":
            return self.by_equation(self._closed_product(term, far))
        if self.moves(term.body):
            return self._with_steady_terms(term, far)
        if self.moves(term.args[0]):
            return self._started(term, ONE, far)
        self.tends(term.args[1])
        if match := matched(term, self.ground):
            return self._standard(term, match, far)
        if isinstance(term.body, Apply) and term.body.op in ("+", "-"):
            with suppress(GiveUp):
                parts = (_with(term, body=part) for part in term.body.args)
                return self._linear(term, apply(term.body.op, *parts), far)
        return self._by_size(term, far)

    def _closed_product(self, whole: Binder, far: Ground) -> Line:
        index, start = far.fresh("m", whole), tidy(whole.args[0] - 1)
        partial = _with(whole, high=index)
        inside = self.ground.assume(Property(index, "integer"), Relation(">=", index, start))
        with fast_context(inside) as context:
            closed = closed_product(partial, context)
        formula = Relation("==", partial, inside.simplified(closed)[0])
        return Induction(formula, index, whole.args[1]).starting(start, far)

    # Rearranging

    def _names(self, whole: Binder, far: Ground) -> list[str]:
        return [far.fresh(whole.bound[0], whole, self.x).name]

    def _linear(self, whole: Binder, combination: Term, far: Ground) -> Rewritten:
        (low, high), fact = whole.args, Relation("==", whole, combination)
        return self.by_equation(
            far.step("linearity", fact, low=low, high=high, names=self._names(whole, far))
        )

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
        factors = list(_factors(whole.body))
        outer = [pair for pair in factors if index.name not in pair[0].names and self.moves(pair[0])]
        if outer:
            inner = _quotient([pair for pair in factors if pair not in outer])
            return self._linear(whole, _quotient(outer) * _with(whole, body=inner), far)
        for part in subterms(whole.body, under_binders=False):
            if self.moves(part) and not shape(part) and linear_form(part).get(index) == 1:
                return self._shifted(whole, tidy(part - index), far)
        raise GiveUp

    def _started(self, whole: Binder, start: Term, far: Ground) -> Rewritten:
        """By way of the sum from an earlier start."""
        longer, at = _with(whole, low=start), tidy(whole.args[0] - 1)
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
            combination = alike if match.multiple == ONE else match.multiple * alike
            if not match.is_exact:
                rest = whole.body - match.multiple * body_at(table, Name(whole.bound[0]))
                combination += _with(whole, body=rest)
            return self._linear(whole, combination, far)
        if whole.args[0] != table.args[0]:
            return self._started(whole, table.args[0], far)
        body = self._at_end(self.theorem(match.theorem, -1, **match.values), whole.args[1], far)
        self.rewritten[body] = self.about_its_limit(body)
        if match.theorem != HARMONIC:
            return self.rewritten[body]
        return self.by_equation(self.identity(whole, body + apply("log", whole.args[1])))

    def _at_end(self, line: Line, end: Term, far: Ground) -> Term:
        """A known limit along the integers, at an integer that tends to oo. Returns its body there."""
        if end == apply("floor", self.x):
            return self.composed(line, self.x)
        rounded = self.composed(line, end)
        body, whole = replace(rounded, {apply("floor", end): end}), Relation("==", apply("floor", end), end)
        self.limit_step(self.equals(Relation("==", body, rounded), far.need(whole)), sides(line.fact)[1])
        return body

    def _by_size(self, whole: Binder, far: Ground) -> Rewritten:
        """Its terms are compared with the rises of a scale."""
        n = apply("floor", self.x)
        partial, last = _with(whole, high=n), body_at(whole, n)
        size = self.spelled(self.lead(self.value(last))[1])
        log = apply("log", n)
        for factor in (n, n * log, n * log * apply("log", log), ONE):
            scale = self.spelled(self.lead(self.value(size * factor))[1])
            if self.moves(scale) and (line := self._compared(partial, scale)):
                body = self._at_end(line, whole.args[1], far)
                self.rewritten[body] = self.about_its_limit(body)
                if body == whole:
                    return self.rewritten[body]
                assert isinstance(body, Apply)
                return self.by_equation(self.identity(whole, body * body.args[1]))
        raise GiveUp

    def _compared(self, partial: Binder, scale: Term) -> Line | None:
        n, grows = partial.args[1], self.tends(scale) == INFINITY
        scale = scale if grows else -scale
        rise = scale - settle(replace(scale, {n: n - 1}))
        ratio = body_at(partial, n) / rise
        if (value := self.tends(ratio)) in (ZERO, *INFINITIES):
            return None
        self.tends(scale)
        body, value = (partial / scale, value) if grows else (partial, _with(partial, high=INFINITY))
        part, known = self.exactly(Relation(">", rise, ZERO)), (self.limits[ratio], self.limits[scale])
        kind, fact = "stolz" if grows else "comparison", self.tendency(body, value)
        return self.closing(kind, fact, part, *known, scale=replace(scale, {n: self.x}))
