"""Induction on an integer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import compares_numbers, put, settle, sizes_of
from verify.kernel.sum_steps import fold, is_finite_sum
from verify.language.definedness import in_range, is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import is_spectrum, shape, tidy
from verify.language.substitution import substitute
from verify.language.term_parts import applications, is_a, is_binder, op_of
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
    number,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.probes import plausible
from verify.prove.fast.sums.gosper import multiplier
from verify.prove.fast.sums.summands import Index
from verify.prove.ratios import Ratio, linear_parts
from verify.prove.witnesses.entries.closing_sums import closing_step
from verify.prove.witnesses.entries.comparing_sums import cut_at, ends_of, folds_of
from verify.prove.witnesses.entries.estimating_sums import by_telescoping_bound
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.small_matrices import is_small
from verify.prove.witnesses.entries.sum_proposals import fast_context, is_plain, is_plausible
from verify.prove.witnesses.entries.working_out import Worker, swapped, with_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, gap, plain

_WORK = 2_500
_WORK_FOR_A_PART = 700
_MAX_DELAY = 70  # first values that may have to be taken one by one
_MAX_DEPTH = 6
_MAX_NESTING = 4  # to show that a polynomial has integer values
_MAX_RELATIONS = 2  # one induction in the step of another
_COUNTED = ("sum", "prod", "factorial", "binomial", "^")  # in the order in which they are cancelled


def on_small_powers(fact: Fact, ground: Ground) -> Line | None:
    """A formula for the powers of a small matrix."""
    match fact:
        case Relation("==", Apply("^", (base, count)), value) if shape(base) and count.names:
            return by_induction(fact, ground) if is_small(base, value) else None
    return None


def before_calculus(fact: Fact, ground: Ground) -> Line | None:
    """For powers of fixed bases, and factorials, a step by algebra alone costs far less than derivatives."""
    quest = ground.quest
    is_wanted = quest.tier == Tier.DEEP or before_calculus in quest.under_way
    if not (is_wanted and compares_numbers(fact)) or folds_of(*sides(fact)):
        return None
    calls = applications(sides(fact), "^", "log")
    if any(call.op == "log" or call.args[0].names & call.args[1].names for call in calls):
        return None
    with under_way(ground, before_calculus, _MAX_RELATIONS), ground.limited(Tier.STANDARD, _WORK_FOR_A_PART):
        return by_induction(fact, ground)


def by_induction(fact: Fact, ground: Ground) -> Line | None:
    quest = ground.quest
    if not _can_be_inherited(fact) or quest.depth > _MAX_DEPTH:
        return None
    starts = [(n, start) for n in _counters(fact) for start in starts_of(n, ground)]
    attempt = (by_induction, quest.tier, fact, *(line.fact for line in ground.known))
    if not starts or attempt in quest.dead_ends or not is_plausible(fact, ground):
        return None
    with under_way(ground, by_induction, _MAX_NESTING if isinstance(fact, Property) else _MAX_RELATIONS):
        for n, start in starts[:3]:
            index = ground.fresh("m", *sides(fact))
            with suppress(GiveUp), ground.limited(work=_WORK):
                return Induction(put(fact, {n.name: index}), index, n).from_or_after(start, ground)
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
            case Apply("sin" | "cos", (angle,)) if len(angle.names) > 1 and op_of(fact) != "==":
                counting.append(angle)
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

    def from_or_after(self, start: Term, ground: Ground) -> Line:
        """Where the step fails at the first values, those are cases of their own."""
        if not is_plausible(self.at(start), ground):
            raise GiveUp
        ground.need(self.at(start), work=_WORK_FOR_A_PART)
        with suppress(GiveUp):
            return self.starting(start, ground)
        return self._after(start, self._delay(start, ground), ground)

    def _delay(self, start: Term, ground: Ground) -> int:
        """How many first values to set apart, as far as sample points tell."""
        inside = ground.assume(*in_range(self.index, tidy(start + _MAX_DELAY), self.end - 1))
        if not (compares_numbers(self.formula) and (goals := _Step(self, inside).likely_plan(inside))):
            raise GiveUp
        with fast_context(ground) as context:
            for delay in range(_MAX_DELAY, 1, -1):
                before = [put(goal, {self.index.name: tidy(start + delay - 1)}) for goal in goals]
                if not all(plausible(context, goal) for goal in before if compares_numbers(goal)):
                    return delay
        return 1

    def _after(self, start: Term, delay: int, ground: Ground) -> Line:
        if not delay:
            with suppress(GiveUp):
                return self.starting(start, ground)
            if line := by_telescoping_bound(self.at(self.end), ground):  # the sum now has its first terms
                return line
            raise GiveUp
        base, is_first = ground.need(self.at(start), work=_WORK_FOR_A_PART), Relation("==", self.end, start)

        def in_case(goal: Fact, inner: Ground) -> Line:
            if first := inner.lookup(is_first):
                with suppress(GiveUp):
                    return inner.equals(goal, base, first)
                # Equals are not put for equals in the terms of a sum, but an induction may have no steps.
                nowhere = inner.assume(*in_range(self.index, start, self.end - 1))
                step = nowhere.step("absurd", self.at(self.index + 1), nowhere.need(ABSURD, Tier.QUICK))
                return self.concluded(start, base, step, inner)
            later = inner.having(inner.need(Relation(">", self.end, start), Tier.QUICK))
            return self._after(tidy(start + 1), delay - 1, later)

        return ground.cases(is_first, self.at(self.end), in_case)

    def _repeat_hints(self, inside: Ground) -> None:
        """What has been proved of the powers of a matrix at the end is likely to hold at each index."""
        matrices = filter(shape, subterms(*sides(self.formula)))
        powers = {part for part in matrices if self.index.name in part.names}
        if not (powers and isinstance(self.end, Name)):
            return
        for line in list(inside.known):
            fact = put(line.fact, {self.end.name: self.index})
            is_hint = line.kind not in ("given", "assume") and isinstance(fact, Relation)
            if is_hint and fact != line.fact and not powers.isdisjoint(subterms(*sides(fact))):
                inside.learn(*filter(None, [inside.prove(fact, Tier.STANDARD, work=_WORK_FOR_A_PART)]))

    def starting(self, start: Term, ground: Ground) -> Line:
        inside = ground.assume(*in_range(self.index, start, self.end - 1))
        self._repeat_hints(inside)
        base, step = ground.need(self.at(start)), _Step(self, inside).proved()
        return self.concluded(start, base, step, ground)

    def at(self, value: Term) -> Fact:
        return put(self.formula, {self.index.name: value})

    def concluded(self, start: Term, base: Line, step: Line, ground: Ground) -> Line:
        witness = {"names": [self.index.name], "formula": self.formula, "start": start, "end": self.end}
        return ground.step("induction", self.at(self.end), base, by=lambda *_: step, **witness)


class _Step:
    """From the formula to the formula at the next index, whose sums and products lose their last terms."""

    def __init__(self, induction: Induction, inside: Ground) -> None:
        self.formula, self.index, self.inside = induction.formula, induction.index, inside
        self.wanted = induction.at(self.index + 1)
        self.cuts = _cuts(sides(self.wanted), sides(self.formula), inside)
        cuts = _cuts(sides(self.formula), sides(self.wanted), inside)
        self.goal, self.known = with_values(self.wanted, self.cuts), with_values(self.formula, cuts)
        self.hypothesis = inside.equals(self.known, inside.step("assume", induction.formula), *cuts)
        self.recurrences: list[Line] = []
        for now in filter(is_finite_sum, folds_of(*sides(self.known))):
            later = replace(now, body=settle(substitute(now.body, {self.index.name: self.index + 1})))
            if later != now and is_plain(now) and later in folds_of(*sides(self.goal)):
                with suppress(GiveUp):
                    self.recurrences.append(_recurrence(later, now, inside))
        self.goal = with_values(self.goal, self.recurrences)

    def proved(self) -> Line:
        line = self._by_multiple() if not shape(sides(self.known)[0]) else self._by_one_factor()
        if not (line := line or self._by_polynomial()):
            if self._is_too_early():
                raise GiveUp
            assumed = self.inside.assume(self.formula).having(self.hypothesis)
            line = assumed.need(self.goal, Tier.STANDARD, work=_WORK_FOR_A_PART)
        line = self.inside.equals(with_values(self.wanted, self.cuts), line, *self.recurrences)
        return self.inside.equals(self.wanted, line, *self.cuts)

    def _is_too_early(self) -> bool:
        """Whether a plan that fails here seems to work from a later start."""
        if not compares_numbers(self.known):
            return False
        later = self.inside.assume(Relation(">", self.index, number(_MAX_DELAY)))
        return not self.likely_plan(self.inside) and bool(self.likely_plan(later))

    def likely_plan(self, ground: Ground) -> list[Fact]:
        plans = (goals for _, goals in self.plans())
        return next((goals for goals in plans if all(is_plausible(goal, ground) for goal in goals)), [])

    def _by_one_factor(self) -> Line | None:
        """For a formula that gives a power of a small matrix: the next is that times the matrix."""
        inside, (power, value), (following, wanted) = self.inside, sides(self.known), sides(self.goal)
        if not (is_a(power, "^") and is_small(value)):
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
        before, after = self._excesses()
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
        before, after = self._excesses()
        for factor in dict.fromkeys(self._multipliers(before, after)):
            q, rest = map(self.inside.term, (factor, after - factor * before))
            if isinstance(self.known, Property):
                yield q, [Property(q, "integer"), Property(rest, "integer")]
            elif self.known.op == "==":
                yield q, [Relation("==", rest, ZERO)]
            else:
                sign = ">=" if "=" in self.known.op else ">"
                yield q, [Relation(sign, q, ZERO), Relation(f"{self.known.op[0]}=", rest, ZERO)]

    def _excesses(self) -> list[Ratio]:
        """Of the hypothesis and the goal, in the same atoms: those of each may take the other's apart."""
        excesses = [_excess(fact) for fact in (self.known, self.goal)]
        for excess in excesses:
            self.inside.number(excess)
        return [self.inside.number(excess)[0] for excess in excesses]

    def _multipliers(self, before: Ratio, after: Ratio) -> Iterator[Ratio]:
        """Each cancels one sum, product, factorial or power."""
        atoms = {generator: self.inside.atom(generator) for generator in before.generators}
        for op in _COUNTED:
            for generator, atom in atoms.items():
                if op_of(atom) == op and self.index.name in atom.names:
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
        # Atoms that were met in the meantime may have taken those of q and of the rest apart.
        terms = (*map(_excess, (self.known, self.goal)), q, rest)
        old_zero, new_zero, q_zero, rest_zero = (inside.number(term)[1] for term in terms)
        factor = (gap(lines[0]) if len(lines) > 1 else plain(q)) - q_zero
        growth = gap(lines[-1]) - rest_zero if rest != ZERO else NOTHING
        return inside.by_form(self.goal, factor * (gap(hypothesis) - old_zero) + growth + new_zero)


def _cuts(terms: Sequence[Term], others: Sequence[Term], ground: Ground) -> list[Line]:
    """Each sum or product is cut where its fellow in the other terms ends."""
    fellows = zip(folds_of(*terms), folds_of(*others), strict=False)
    return [line for whole, fellow in fellows for line in cut_at(ends_of(fellow), [whole], ground)]


def _recurrence(later: Binder, now: Binder, ground: Ground) -> Line:
    """Of two sums over one range, one is a multiple of the other, plus a sum that telescopes: by Zeilberger."""
    k, (low, high) = ground.fresh(now.bound[0], later, now), now.args
    inside, new, old = ground.assume(*in_range(k, low, high)), body_at(later, k), body_at(now, k)
    cuts = _cuts([new], [old], inside)
    new = swapped(new, cuts)
    with fast_context(inside) as context:
        context.vouch(new, old)
        values = (context.algebra.reduced(context.ratio(body)) for body in (new, old))
        q = context.algebra.term(multiplier(Index(context.algebra, k), *values))
    rest = fold("sum", inside.simplified(new - q * old)[0], k, low, high)

    def by_algebra(goal: Fact, _: Ground) -> Line:
        return inside.equals(goal, inside.need(with_values(goal, cuts), Tier.STANDARD), *cuts)

    fact = Relation("==", later, q * now + rest)
    line = ground.step("linearity", fact, by=by_algebra, names=[k.name], low=low, high=high)
    closed = Worker(ground, closing_step).worked(rest)[1]
    return ground.equals(with_values(fact, closed), line, *closed)


def _excess(fact: Fact) -> Term:
    return fact.term if isinstance(fact, Property) else fact.left - fact.right


def sign_of_product(atom: Term, ground: Ground) -> list[Line]:
    """A product has the sign that all its factors have, by induction on their number."""
    if not is_binder(atom, "prod") or is_infinite(atom) or ground.quest.tier < Tier.STANDARD:
        return []
    (low, high), index = atom.args, ground.fresh("m", atom)
    partial = Binder("prod", atom.bound, atom.body, (low, index))
    for op in (">", ">="):
        with suppress(GiveUp), under_way(ground, sign_of_product), ground.limited(work=_WORK_FOR_A_PART):
            return [Induction(Relation(op, partial, ZERO), index, high).starting(tidy(low - 1), ground)]
    return []
