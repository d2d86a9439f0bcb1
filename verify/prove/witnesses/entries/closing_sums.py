"""One step towards the value of a finite sum: it is written out, sifted, cut or telescoped."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from verify.kernel.evident import Evident
from verify.kernel.premises import Line, body_at
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import settle
from verify.kernel.sum_steps import (
    LONGEST,
    fold,
    halves,
    interchanged,
    is_finite_sum,
    offset,
    piece,
    reindexed,
    sifted,
    solved,
    term_of,
)
from verify.language.fact_terms import sides
from verify.language.shapes import shape, tidy
from verify.language.substitution import substitute
from verify.language.term_parts import applications, is_a, times
from verify.language.tree import (
    ONE,
    SCALAR_FUNCTIONS,
    ZERO,
    Binder,
    Fact,
    Relation,
    Term,
    number,
    subterms,
    unsigned,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.divisors import divisors
from verify.prove.witnesses.entries.binomial_identities import by_binomial_identity
from verify.prove.witnesses.entries.small_matrices import nonzero_divisors
from verify.prove.witnesses.entries.sum_proposals import is_plain, partial_sums
from verify.prove.witnesses.entries.wave_sums import by_lagrange
from verify.prove.witnesses.entries.working_out import Worker, with_values
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spelling import signed_sum

_WORK_TO_TELESCOPE = 500


def cut(whole: Binder, at: Term, ground: Ground) -> Line:
    return ground.step("split", Relation("==", whole, halves(whole, at)), at=at)


def in_other_order(whole: Binder, ground: Ground) -> Line:
    """For terms that are multiples of an inner sum."""
    i = ground.fresh(whole.bound[0], whole)
    body = body_at(whole, i)
    inner = next(filter(is_finite_sum, subterms(body, under_binders=False)), None)
    if whole.op != "sum" or not inner:
        raise GiveUp
    j, (low, high) = ground.fresh(inner.bound[0], whole, i), inner.args
    nested = fold("sum", fold("sum", term_of(body, j, inner.args, []), j, low, high), i, *whole.args)
    try:
        line = ground.step("interchange", Relation("==", nested, interchanged(nested)))
    except Rejected:
        raise GiveUp from None
    if nested == whole:
        return line

    def multiplied_in(goal: Fact, inside: Ground) -> Line:
        return inside.step("linearity", goal, names=[j.name], low=low, high=high)

    first = ground.step("termwise", Relation("==", whole, nested), by=multiplied_in, names=[i.name])
    return ground.equals(Relation("==", whole, sides(line.fact)[1]), first, line)


def closing_step(whole: Binder, outer: Worker) -> Line | Relation | None:
    (low, high), ground = whole.args, outer.ground
    if (last := offset(high, low)) is not None and last < LONGEST:
        return ground.step("split", Relation("==", whole, piece(whole, low, high)))
    if outer.region.holds("<", high, low):
        return ground.step("empty", Relation("==", whole, piece(whole, ONE, ZERO)))
    if line := by_binomial_identity(whole, ground):
        return line
    terms = Terms(whole, outer)
    is_additive = whole.op == "sum" and not shape(whole)
    ways = (
        terms.by_sifting,
        terms.by_cutting,
        terms.by_waves,
        terms.by_telescoping,
        terms.by_interchange,
        terms.by_laws,
        terms.by_linearity,
        terms.by_shifting,
    )
    for way in (*(ways if is_additive else (terms.by_cutting, terms.as_constant)), terms.restated):
        if found := way():
            return found
    return next((split for _, split in terms.splits if not terms.varies(split)), None)


def restating_step(whole: Binder, outer: Worker) -> Line | None:
    """The terms are worked out, and the sum is left standing."""
    return Terms(whole, outer).restated()


class Terms:
    """The terms of a sum or product, worked out over its range."""

    def __init__(self, whole: Binder, outer: Worker) -> None:
        self.whole, self.outer, self.ground = whole, outer, outer.ground
        self.low, self.high = whole.args
        self.index = self.ground.fresh(whole.bound[0], whole)
        self.inner = outer.inside(self.index, self.low, self.high, closing_step)
        self.body, self.lines = self.inner.worked(body_at(whole, self.index))
        self.splits = list(self.inner.splits(self.body))

    def varies(self, *parts: Term | Relation) -> bool:
        terms = (term for part in parts for term in (sides(part) if isinstance(part, Relation) else (part,)))
        return any(self.index.name in term.names for term in terms)

    def shown(self, goal: Fact, tier: Tier = Tier.QUICK) -> Line:
        """A relation whose left side is the term as it first stood."""
        assert isinstance(goal, Relation)
        inside = self.inner.ground
        if goal.right == self.body and goal.op == "==":
            return inside.equals(goal, *self.lines)
        return inside.equals(goal, inside.need(Relation(goal.op, self.body, goal.right), tier), *self.lines)

    def restated(self, body: Term | None = None) -> Line | None:
        body = settle(body or self.body)
        if body == body_at(self.whole, self.index):
            return None
        fact = Relation("==", self.whole, fold(self.whole.op, body, self.index, self.low, self.high))
        return self.ground.step(
            "termwise", fact, by=lambda goal, _: self.shown(goal), names=[self.index.name]
        )

    def as_constant(self) -> Line | None:
        """Where all that holds the index cancels."""
        if shape(self.body) or not self.varies(self.body):
            return None
        simple = self.inner.ground.term(self.inner.ground.speller.number(self.body))
        return None if self.varies(simple) else self.restated(simple)

    def _needs(self, *conditions: Relation) -> Relation | None:
        """The first of these that may fail."""
        holds = self.outer.region.holds
        return next((fact for fact in conditions if not holds(fact.op, fact.left, fact.right)), None)

    @property
    def _is_forward(self) -> Relation:
        return Relation(">=", self.high, tidy(self.low - 1))

    # Sifting

    def by_sifting(self) -> Line | Relation | None:
        deltas = {part: point for part, split in self.splits if (point := self._place_of(part, split))}
        if not deltas or not (parts := self._by_deltas(deltas)):
            return None
        points = [point for delta, point in deltas.items() if delta in parts]
        near = [Relation(">=", point, tidy(self.low - 1)) for point in points]
        near += [Relation("<=", point, tidy(self.high + 1)) for point in points]
        if needed := self._needs(self._is_forward, *near):
            return needed
        body = signed_sum([rest if delta == ONE else _scaled(delta, rest) for delta, rest in parts.items()])
        restated = self.restated(body)
        whole = sides(restated.fact)[1] if restated else self.whole
        assert isinstance(whole, Binder)
        uses = [self.ground.need(fact, Tier.QUICK) for fact in self._within(points)]
        cited = Evident(line.fact for line in uses)
        value = sifted(whole, whole.body, lambda point, op, end, _: cited.holds(Relation(op, point, end)))
        line = self.ground.step("sifting", Relation("==", whole, value), *uses)
        return self.ground.equals(Relation("==", self.whole, value), line, restated) if restated else line

    def _place_of(self, part: Term, split: Relation) -> Term | None:
        found = solved(split.left - split.right, self.index) if is_a(part, "delta") else None
        return found[1] if found else None

    def _by_deltas(self, deltas: dict[Term, Term]) -> dict[Term, Term]:
        """The term as a sum of multiples of these deltas; the rest belongs to ONE."""
        inside, parts = self.inner.ground, {}
        rest = inside.speller.number(self.body)
        for delta in deltas:
            [generator] = inside.speller.number(delta).generators
            if rest and rest.degree(generator) and not rest.bottom.degree(generator):
                without = rest.rewritten(generator, 1, Ratio.of(0))
                parts[delta], rest = inside.term((rest - without) / Ratio.generator(generator)), without
        return parts | {ONE: inside.term(rest)} if parts and rest else parts

    def _within(self, points: list[Term]) -> list[Relation]:
        ends = ((">=", self.low), ("<=", self.high))
        facts = (Relation(op, point, end) for point in points for op, end in ends)
        return [fact for fact in facts if not self._needs(fact)]

    # Cutting

    def by_cutting(self) -> Line | Relation | None:
        """At the first place where a case changes."""
        needed = None
        for part, split in self.splits:
            for at in self._cuts(part, split):
                within = Relation(">=", at, tidy(self.low - 1)), Relation("<=", at, self.high)
                if not self._needs(*within):
                    return cut(self.whole, at, self.ground)
                needed = needed or self._needs(*within)
        return needed

    def _cuts(self, part: Term, split: Relation) -> list[Term]:
        """The last index before the change. Where both cases agree at the change, either side will do."""
        if not (found := solved(split.left - split.right, self.index)):
            return []
        slope, point = found
        before = tidy(point - 1)
        if split.op == "==":
            return [point if self.inner.region.holds(">=", self.index, point) else before]
        is_with_earlier = (split.op in ("<=", ">")) == (slope > 0)
        cuts = [point, before] if is_with_earlier else [before, point]
        return cuts if is_a(part, "abs", "min", "max") else cuts[:1]

    # Telescoping

    def by_waves(self) -> Line | Relation | None:
        with suppress(GiveUp):
            return None if self.lines else by_lagrange(self.whole, self.body, self.index, self.ground)
        return None

    def by_telescoping(self) -> Line | Relation | None:
        ground, inside = self.ground, self.inner.ground
        if not inside.speller.number(self.body):
            return self._combined(ZERO)
        attempt = (self.body, self.index, self.low, self.high, *(line.fact for line in ground.known))
        if attempt in ground.quest.dead_ends or any(self.varies(split) for _, split in self.splits):
            return None
        for partial in partial_sums(self.body, self.index, self.low, self.high, inside):
            if needed := self._needs(self._is_forward) or self._vanishing_divisor(partial):
                return needed
            if not all(self.varies(divisor) or ground.number(divisor)[0] for divisor in divisors(partial)):
                continue
            with suppress(GiveUp), ground.limited(work=_WORK_TO_TELESCOPE):
                return self.telescoped("==", partial)
            with (
                suppress(GiveUp),
                ground.limited(work=_WORK_TO_TELESCOPE),
            ):  # F may be undefined before the range
                return self._from_second_term(partial)
        ground.quest.dead_ends.add(attempt)
        return None

    def _vanishing_divisor(self, partial: Term) -> Relation | None:
        for divisor in divisors(partial):
            if self.varies(divisor) or self.ground.prove(Relation("!=", divisor, ZERO), work=200):
                continue
            if self.ground.number(divisor)[0]:
                return Relation("==", divisor, ZERO)
        return None

    def telescoped(self, op: str, partial: Term) -> Line:
        ground = self.ground
        last, first = (substitute(partial, {self.index.name: end}) for end in (self.high, tidy(self.low - 1)))
        value = ground.term(ground.speller.number(settle(last - first)))
        return ground.step(
            "telescoping",
            Relation(op, self.whole, value),
            *nonzero_divisors(ground, last, first, value),
            by=lambda goal, _: self.shown(goal, Tier.DEEP),
            names=[self.index.name],
            F=partial,
        )

    def _from_second_term(self, partial: Term) -> Line:
        line = cut(self.whole, self.low, self.ground)
        terms = Terms(replace(self.whole, args=(tidy(self.low + 1), self.high)), self.outer)
        later = terms.telescoped("==", substitute(partial, {self.index.name: terms.index}))
        return self.ground.equals(with_values(line.fact, [later]), line, later)

    def by_interchange(self) -> Line | None:
        """Over a triangle, where the inner terms do not depend on the outer index."""
        inner = self.body
        if (
            not self.lines
            and is_finite_sum(inner)
            and self.varies(*inner.args)
            and not self.varies(inner.body)
        ):
            with suppress(GiveUp):
                return in_other_order(self.whole, self.ground)
        return None

    def by_laws(self) -> Line | None:
        """Where the laws of roots and other functions make the terms simpler."""
        if applications([self.body], "sqrt", "exp", "log", "abs"):
            simple = self.inner.ground.term(self.inner.ground.number(self.body)[0])
            return self.restated(simple) if _calls(simple) < _calls(self.body) else None
        return None

    # One spelling for what has no closed form

    def by_linearity(self) -> Line | None:
        """Sums of single products, with the constant factors before them."""
        inside, weights = self.inner.ground, dict[Ratio, Ratio]()
        ratio = inside.speller.number(self.body)
        varying = {generator for generator in ratio.generators if self.varies(inside.atom(generator))}
        if not varying.isdisjoint(ratio.bottom.generators) or is_plain(self.body):
            return None
        for coefficient, powers in ratio.monomials():
            key, weight = Ratio.of(1), Ratio.of(coefficient) / ratio.bottom
            for generator, power in powers.items():
                factor = Ratio.generator(generator) ** power
                key, weight = (key * factor, weight) if generator in varying else (key, weight * factor)
            weights[key] = weight + weights.get(key, 0)
        if list(weights.values()) == [1]:
            simple = inside.term(ratio)  # a factor may have cancelled
            return self.restated(simple) if {*divisors(simple)} < {*divisors(self.body)} else None
        sums = [fold("sum", inside.term(key), self.index, self.low, self.high) for key in weights]
        return self._combined(signed_sum(list(map(_weighted, map(inside.term, weights.values()), sums))))

    def _combined(self, value: Term) -> Line:
        return self.ground.step(
            "linearity",
            Relation("==", self.whole, value),
            by=lambda goal, _: self.shown(goal),
            names=[self.index.name],
            low=self.low,
            high=self.high,
        )

    def by_shifting(self) -> Line | None:
        """So that the first of the entries in a term stands at the index itself."""
        places = (place for entry in applications([self.body], "entry") for place in entry.args[1:])
        offsets = [offset(place, self.index) for place in places if self.varies(place)]
        if self.lines or not offsets or None in offsets or not (least := min(gap or 0 for gap in offsets)):
            return None
        moved = reindexed(self.whole, self.index, number(-least), is_mirrored=False)
        fact = Relation("==", self.whole, moved)
        return self.ground.step("reindexing", fact, names=[self.index.name], shift=number(-least))


def _calls(term: Term) -> int:
    return len(applications([term], *SCALAR_FUNCTIONS))


def _weighted(weight: Term, whole: Term) -> Term:
    return times(weight, whole) if unsigned(weight) is weight else -times(unsigned(weight), whole)


def _scaled(delta: Term, factor: Term) -> Term:
    return delta * factor if unsigned(factor) is factor else -(delta * unsigned(factor))
