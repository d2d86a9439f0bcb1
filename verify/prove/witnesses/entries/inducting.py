"""Induction on an integer."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, put, sizes_of
from verify.language.definedness import in_range, is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import is_spectrum, shape, tidy
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    children,
    subterms,
)
from verify.prove.context import Tier
from verify.prove.numbers.normal.ratios import Ratio, linear_parts
from verify.prove.proof import GiveUp
from verify.prove.witnesses.entries.comparing_sums import cut_at, ends_of, folds_of
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.small_matrices import is_small
from verify.prove.witnesses.entries.sum_proposals import is_plausible
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, gap, plain

_WORK = 2_500
_WORK_FOR_A_PART = 700
_MAX_DELAY = 4  # first values that may have to be taken one by one
_MAX_DEPTH = 6
_MAX_NESTING = 3  # to show that a polynomial has integer values
_COUNTED = ("sum", "prod", "factorial", "binomial", "^")  # in the order in which they are cancelled


def on_small_powers(fact: Fact, ground: Ground) -> Line | None:
    """A formula for the powers of a small matrix."""
    match fact:
        case Relation("==", Apply("^", (base, count)), value) if shape(base) and count.names:
            return by_induction(fact, ground) if is_small(base, value) else None
    return None


def on_matrix_powers(fact: Fact, ground: Ground) -> Line | None:
    """There, induction is worth trying before any estimate."""
    powers = (part for part in subterms(*sides(fact)) if shape(part) and getattr(part, "op", "") == "^")
    return by_induction(fact, ground) if any(children(power)[1].names for power in powers) else None


def by_induction(fact: Fact, ground: Ground) -> Line | None:
    quest = ground.quest
    if not _can_be_inherited(fact) or quest.depth > _MAX_DEPTH:
        return None
    if quest.under_way.count(by_induction) > (_MAX_NESTING if isinstance(fact, Property) else 0):
        return None
    starts = [(n, start) for n in _counters(fact) for start in starts_of(n, ground)]
    attempt = (by_induction, fact, *(line.fact for line in ground.known))
    if not starts or attempt in quest.dead_ends or not is_plausible(fact, ground):
        return None
    quest.under_way.append(by_induction)
    try:
        for n, start in starts[:3]:
            index = ground.fresh("m", *sides(fact))
            with suppress(GiveUp), ground.limited(work=_WORK):
                return Induction(put(fact, {n.name: index}), index, n).from_or_after(start, fact, ground)
    finally:
        quest.under_way.remove(by_induction)
    quest.dead_ends.add(attempt)
    return None


def _can_be_inherited(fact: Fact) -> bool:
    if isinstance(fact, Property):
        return fact.name == "integer"
    is_finite = not any(map(is_infinite, subterms(*sides(fact))))
    return fact.op in ("==", "<=", ">=", "<", ">") and not is_spectrum(fact.left) and is_finite


def _counters(fact: Fact) -> list[Name]:
    """The names that count terms or factors, and are not the size of a matrix."""
    counting: list[Term] = []
    for part in subterms(*sides(fact), under_binders=False):
        match part:
            case Binder("sum" | "prod", _, _, (_, high)):
                counting.insert(0, high)
            case Apply("^", (_, count)) | Apply("factorial" | "binomial", (count, *_)):
                counting.append(count)
            case Apply("/", (top, _)) if isinstance(fact, Property) and part == fact.term:
                counting.append(top)
    sizes = frozenset().union(*(size.names for size in sizes_of(fact)))
    return [*map(Name, dict.fromkeys(name for term in counting for name in sorted(term.names - sizes)))]


def starts_of(n: Name, ground: Ground) -> list[Term]:
    """Its greatest constant lower bound, and then any other."""
    region, found = Region(ground), []
    for terms, constant in region.rows:
        if dict(terms).get(n.name) == 1:
            others = (Name(name) * -factor for name, factor in terms if name != n.name)
            found.append((len(terms), constant, tidy(sum(others, ZERO) - constant)))
    found.sort(key=lambda start: start[:2])
    return [start for place, (size, _, start) in enumerate(found) if size > 1 or not place][:2]


@dataclass(frozen=True)
class Induction:
    """`formula` speaks of `index`, and is wanted at `end`."""

    formula: Fact
    index: Name
    end: Term

    def from_or_after(self, start: Term, fact: Fact, ground: Ground, delay: int = 0) -> Line:
        """Where the step fails at the first values, those are cases of their own."""
        first_case = put(self.formula, {self.index.name: start})
        if not is_plausible(first_case, ground):
            raise GiveUp
        base = ground.need(first_case, work=_WORK_FOR_A_PART)
        with suppress(GiveUp):
            return self.starting(start, ground)
        if delay == _MAX_DELAY:
            raise GiveUp

        def in_case(goal: Fact, inner: Ground) -> Line:
            if first := inner.lookup(Relation("==", self.end, start)):
                return inner.equals(goal, base, first)
            later = inner.having(inner.need(Relation(">", self.end, start), Tier.QUICK))
            return self.from_or_after(tidy(start + 1), goal, later, delay + 1)

        if not self._may_hold_later(start, ground):
            raise GiveUp
        return ground.cases(Relation("==", self.end, start), fact, in_case)

    def _may_hold_later(self, start: Term, ground: Ground) -> bool:
        if not compares_numbers(self.formula):
            return False
        inside = ground.assume(*in_range(self.index, tidy(start + _MAX_DELAY), self.end - 1))
        step = _Step(self, inside)
        return any(all(is_plausible(goal, inside) for goal in goals) for _, goals in step.plans())

    def _repeat_hints(self, inside: Ground) -> None:
        """What has been proved of the powers of a matrix at the end is likely to hold at each index."""
        powers = {
            part for part in subterms(*sides(self.formula)) if shape(part) and self.index.name in part.names
        }
        if not (powers and isinstance(self.end, Name)):
            return
        for line in list(inside.known):
            fact = put(line.fact, {self.end.name: self.index})
            is_hint = (
                line.kind not in ("given", "assume") and isinstance(fact, Relation) and fact != line.fact
            )
            if is_hint and not powers.isdisjoint(subterms(*sides(fact))):
                inside.learn(*filter(None, [inside.prove(fact, Tier.STANDARD, work=_WORK_FOR_A_PART)]))

    def starting(self, start: Term, ground: Ground) -> Line:
        inside = ground.assume(*in_range(self.index, start, self.end - 1))
        self._repeat_hints(inside)
        parts = [ground.need(put(self.formula, {self.index.name: start})), _Step(self, inside).proved()]
        return ground.step(
            "induction",
            put(self.formula, {self.index.name: self.end}),
            parts[0],
            by=lambda *_: parts[1],
            names=[self.index.name],
            formula=self.formula,
            start=start,
            end=self.end,
        )


class _Step:
    """From the formula to the formula at the next index, whose sums and products lose their last terms."""

    def __init__(self, induction: Induction, inside: Ground) -> None:
        self.known, self.index, self.inside = induction.formula, induction.index, inside
        self.formula = induction.formula
        self.wanted = put(self.known, {self.index.name: self.index + 1})
        self.goal, self.cuts = self._cut(self.wanted, self.known)
        self.known, cuts = self._cut(self.known, self.wanted)
        self.hypothesis = inside.equals(self.known, inside.step("assume", induction.formula), *cuts)

    def _cut(self, fact: Fact, other: Fact) -> tuple[Fact, list[Line]]:
        """Each sum or product is cut where its fellow in the other fact ends."""
        fellows = zip(folds_of(*sides(fact)), folds_of(*sides(other)), strict=False)
        cuts = [line for whole, fellow in fellows for line in cut_at(ends_of(fellow), [whole], self.inside)]
        return with_values(fact, cuts), cuts

    def proved(self) -> Line:
        line = self._by_multiple() if not shape(sides(self.known)[0]) else self._by_one_factor()
        if not (line := line or self._by_polynomial()):
            assumed = self.inside.assume(self.formula).having(self.hypothesis)
            line = assumed.need(self.goal, Tier.STANDARD, work=_WORK_FOR_A_PART)
        return self.inside.equals(self.wanted, line, *self.cuts)

    def _by_one_factor(self) -> Line | None:
        """For a formula that gives a power of a small matrix: the next is that times the matrix."""
        inside, (power, value), (following, wanted) = self.inside, sides(self.known), sides(self.goal)
        if not (isinstance(power, Apply) and power.op == "^" and is_small(value)):
            return None
        base, exponent = power.args
        law = inside.theorem("matrix-power-sum", A=base, j=exponent, k=ONE)
        product = inside.need(Relation("==", value * base**1, wanted))
        step = inside.equals(Relation("==", sides(law.fact)[0], value * base**1), law, self.hypothesis)
        known = inside.equals(Relation("==", sides(law.fact)[0], wanted), step, product)
        return inside.equals(self.goal, known, inside.by_form(Relation("==", following, sides(law.fact)[0])))

    def _by_polynomial(self) -> Line | None:
        """The next integer is a polynomial in the last, as where the exponent of a power is doubled."""
        if not isinstance(self.known, Property):
            return None
        inside, last = self.inside, self.known.term
        before, after = (inside.number(_excess(fact))[0] for fact in (self.known, self.goal))
        for generator in before.generators:
            if after.degree(generator) < 2 or not (parts := linear_parts(before, generator)):
                continue
            slope, root = parts
            shifted = after.rewritten(generator, 1, Ratio.generator(generator) / slope + root)
            weights = [inside.term(weight / shifted.bottom) for weight in shifted.coefficients(generator)]
            with suppress(GiveUp):
                lines = [inside.need(Property(w, "integer"), Tier.STANDARD) for w in weights]
                whole = sum((weight * last**k for k, weight in enumerate(weights) if k), weights[0])
                line = inside.step("evident", Property(whole, "integer"), self.hypothesis, *lines)
                return inside.equals(self.goal, line, inside.need(Relation("==", _excess(self.goal), whole)))
        return None

    def plans(self) -> Iterator[tuple[Term, list[Fact]]]:
        """The new excess is q times the old one, plus a rest. With each q, what it and the rest must be."""
        before, after = (self.inside.number(_excess(fact))[0] for fact in (self.known, self.goal))
        for multiplier in dict.fromkeys(self._multipliers(before, after)):
            q, rest = map(self.inside.term, (multiplier, after - multiplier * before))
            if isinstance(self.known, Property):
                yield q, [Property(q, "integer"), Property(rest, "integer")]
            elif self.known.op == "==":
                yield q, [Relation("==", rest, ZERO)]
            else:
                sign = ">=" if "=" in self.known.op else ">"
                yield q, [Relation(sign, q, ZERO), Relation(f"{self.known.op[0]}=", rest, ZERO)]

    def _multipliers(self, before: Ratio, after: Ratio) -> Iterator[Ratio]:
        """Each cancels one sum, product, factorial or power."""
        atoms = {generator: self.inside.atom(generator) for generator in before.generators}
        for op in _COUNTED:
            for generator, atom in atoms.items():
                if getattr(atom, "op", "") == op and self.index.name in atom.names:
                    old, new = ([c / r.bottom for c in r.coefficients(generator)] for r in (before, after))
                    if len(old) == len(new) > 1:
                        yield new[-1] / old[-1]
        if not folds_of(*sides(self.known)):
            yield Ratio.of(1)

    def _by_multiple(self) -> Line | None:
        inside = self.inside
        for q, goals in self.plans():
            if all(is_plausible(goal, inside) for goal in goals):
                with suppress(GiveUp):
                    return self._combined(q, [inside.need(goal, work=_WORK_FOR_A_PART) for goal in goals])
        return None

    def _combined(self, q: Term, lines: list[Line]) -> Line:
        inside, rest = self.inside, sides(lines[-1].fact)[0]
        hypothesis = self.hypothesis
        if isinstance(self.known, Property):
            parts = q * self.known.term + rest
            equation = inside.need(Relation("==", sides(self.goal)[0], parts))
            whole = inside.step("evident", Property(parts, "integer"), hypothesis, *lines)
            return inside.equals(self.goal, whole, equation)
        old_zero, new_zero = (inside.number(_excess(fact))[1] for fact in (self.known, self.goal))
        factor = gap(lines[0]) if len(lines) > 1 else plain(q)
        growth = gap(lines[-1]) if rest != ZERO else NOTHING
        return inside.by_form(self.goal, factor * (gap(hypothesis) - old_zero) + growth + new_zero)


def _excess(fact: Fact) -> Term:
    return fact.term if isinstance(fact, Property) else fact.left - fact.right


def sign_of_product(atom: Term, ground: Ground) -> Iterator[Line]:
    """A product has the sign that all its factors have, by induction on their number."""
    if (
        folds_of(atom)[-1:] != [atom]
        or getattr(atom, "op", "") != "prod"
        or ground.quest.tier < Tier.STANDARD
    ):
        return
    assert isinstance(atom, Binder)
    (low, high), index = atom.args, ground.fresh("m", atom)
    partial = Binder("prod", atom.bound, atom.body, (low, index))
    if sign_of_product in ground.quest.under_way:
        return
    ground.quest.under_way.append(sign_of_product)
    found = []
    try:
        for op in (">", ">="):
            with suppress(GiveUp), ground.limited(work=_WORK_FOR_A_PART):
                found.append(
                    Induction(Relation(op, partial, ZERO), index, high).starting(tidy(low - 1), ground)
                )
                break
    finally:
        ground.quest.under_way.remove(sign_of_product)
    yield from found
