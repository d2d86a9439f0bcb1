"""Relations from which a rate may follow, and which pass from each index to the next. All are only guesses."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, product
from math import prod

from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier, range_of, said_at
from verify.kernel.settled_terms import INFINITIES, compares_numbers, settle
from verify.language.definedness import in_range
from verify.language.fact_terms import low_and_high, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.tree import (
    HOLDS,
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Name,
    Relation,
    Term,
    Unknown,
    apply,
    children,
    map_children,
    subterms,
)
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.carrying import cancelling, coefficient, excess
from verify.prove.witnesses.convergence.class_instances import parameters, stated
from verify.prove.witnesses.convergence.instantiating import (
    instances_for,
    sequence_indices,
    stem_and_shift,
    universals,
)
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.normalising import is_recurrence
from verify.prove.witnesses.proving import Ground


def invariants(fact: Relation, horizon: Name, ground: Ground) -> Iterator[Relation]:
    """The likeliest first. The claim itself is one of them."""
    hints = [line for line in universals(ground) if line.kind == "generalisation"]
    for line in reversed(hints):
        yield from _of_known(line, fact, horizon, ground)
    yield from _with_slope(fact, horizon, ground)
    yield from _with_momentum(fact, horizon, ground)
    start = _Start.of(fact, horizon, ground)
    if not start:
        yield from _telescoped(fact, horizon, ground)
    if not start or start.is_own_kind():
        yield fact
    if start:
        yield from start.invariants()
    for line in universals(ground):
        yield from _of_known(line, fact, horizon, ground)
    yield fact


def _of_known(line: Line, fact: Relation, horizon: Name, ground: Ground) -> Iterator[Relation]:
    """From P(k + 1) <= q*P(k) + r(k) for all k: that, unrolled."""
    whole = quantifier(line.fact)
    if (
        not whole
        or whole.op != "all"
        or getattr(line.fact, "name", "") != HOLDS
        or whole.args[0] in INFINITIES
    ):
        return
    index = ground.fresh("k", whole, *sides(fact))
    step = said_at(line.fact, whole, index)
    if not compares_numbers(step) or step.op == "!=":
        return
    inside = ground.assume(*range_of(whole, index))
    if not (pair := _successive(step, index, inside)):
        return
    now, later = ground.fresh("P", *sides(step)), ground.fresh("Q", *sides(step))
    spell = inside.speller.number
    ratio = spell(replace(excess(step), {pair[1]: later, pair[0]: now}))
    lead, kept = (coefficient(ratio, spell(name).generators[0]) for name in (later, now))
    if not (lead and kept and lead.constant):
        return
    rate, rest = (
        inside.term(part / -lead) for part in (kept, ratio - lead * spell(later) - kept * spell(now))
    )
    if {now.name, later.name} & (rate.names | rest.names) or index.name in rate.names:
        return
    low = whole.args[0]
    first = moved(pair[0], index, low)
    op = "==" if step.op == "==" else "<=" if lead.constant > 0 else ">="
    for count in _counts(fact, horizon, first):
        last = tidy(low + count)
        if rate != ONE and index.name not in rest.names:
            floor = rest / (1 - rate)
            bound = rate**count * first if rest == ZERO else rate**count * (first - floor) + floor
        elif rate == ONE and index.name not in rest.names:
            bound = first if rest == ZERO else first + count * rest
        else:
            continue
        yield Relation(op, moved(pair[0], index, last), settle(bound))


def _telescoped(fact: Relation, horizon: Name, ground: Ground) -> Iterator[Relation]:
    """A known bound on the terms of a sum subtracts something at the next index. That is kept beside the sum."""
    low, high = low_and_high(fact)
    for whole in (
        whole for whole in folds_of(low) if whole.op == "sum" and horizon.name in whole.args[1].names
    ):
        index = ground.fresh("k", whole, *sides(fact))
        inside = ground.assume(*in_range(index, whole.args[0], INFINITY))
        term, spell = moved(whole.body, Name(whole.bound[0]), index), inside.speller.number
        own = [g for g in spell(term).generators if sequence_indices(inside.atom(g))]
        for line in instances_for([term, moved(term, index, index + 1)], inside):
            step = spell(excess(line.fact)) if compares_numbers(line.fact) else Ratio.of(0)
            later = [g for g in step.generators if tidy(index + 1) in sequence_indices(inside.atom(g))]
            for multiple in islice(cancelling(spell(term), step, own), 1):
                if kept := _part(multiple * step, later, set()):
                    last = moved(inside.term(kept), index, whole.args[1])
                    yield Relation("<=", replace(low, {whole: whole + last}), high)


def _successive(step: Relation, index: Name, inside: Ground) -> tuple[Term, Term] | None:
    """The largest part that also occurs at the next index, and that occurrence."""
    parts = [
        part
        for part in subterms(*sides(step), under_binders=False)
        if index.name in part.names and sequence_indices(part) and not shape(part)
    ]
    spelled = {inside.speller.number(part): part for part in parts}
    for part in sorted(parts, key=lambda part: -part.weight):
        if following := spelled.get(inside.speller.number(settle(substitute(part, {index.name: index + 1})))):
            return part, following
    return None


def moved(term: Term, index: Name, value: Term) -> Term:
    return settle(_reindexed(substitute(term, {index.name: value}), tidy))


def _reindexed(term: Term, change: Callable[[Term], Term]) -> Term:
    match term:
        case Apply("value", (Unknown(_, "sequence" | "random sequence") as unknown, index, *outcome)):
            return apply("value", unknown, change(index), *outcome)
    return map_children(term, lambda child: _reindexed(child, change))


def _counts(fact: Relation, horizon: Name, initial: Term) -> list[Term]:
    """How many steps the claim may span."""
    first = min((rational_value(index) or 0 for index in sequence_indices(initial)), default=0)
    sums = [whole for whole in folds_of(*sides(fact)) if horizon.name in whole.args[1].names]
    latest = [index for index in sequence_indices(*sides(fact)) if horizon.name in index.names]
    counts = [whole.args[1] - whole.args[0] + 1 for whole in sums[:1]]
    counts += [index - first + more for more in (0, 1) for index in latest[:1]]
    return list(dict.fromkeys(map(tidy, counts)))


def _with_slope(fact: Relation, horizon: Name, ground: Ground) -> Iterator[Relation]:
    """After steps whose lengths add up to T, the distance alone pays for 2*T times the gap. A claim that asks for
    more needs the last slope in its potential too."""
    spell = ground.speller.number
    for (least, f), step in product(stated(ground, "minimizes"), _recurrences(horizon, ground)):
        last, first, before = (moved(step.left, horizon, at) for at in (horizon, ZERO, horizon - 1))
        if getattr(f, "size", None) != dimensions(last)[0]:
            continue
        if getattr(step.right, "op", "") == "prox":
            length = children(step.right)[1]
            slope, lags = (before - last) / length, [ZERO]
        elif lags := [1 / smooth for smooth in parameters(ground, "smooth", f)]:
            slope = apply("grad", f, last)
            [word] = ground.speller.matrix(settle(apply("grad", f, before))).words
            length = ground.term(-ground.speller.matrix(step.right).words.get(word, Ratio.of(0)))
        else:
            continue
        gap = apply("call", f, last) - apply("call", f, least)
        weights = [
            coefficient(spell(excess(fact)), spell(settle(part)).generators[0])
            for part in (children(gap)[0], apply("norm", first - least))
        ]
        if not (weights[0] and weights[1]) or length == ZERO or horizon.name in length.names:
            continue
        total = horizon * length
        if ground.prove(Relation(">", ground.term(-weights[0] / weights[1]), 2 * total), Tier.QUICK):
            potential = 2 * total * gap + total * (total + lags[0]) * apply("norm", slope) ** 2
            now, initial = (apply("norm", point - least) ** 2 for point in (last, first))
            yield Relation("<=", potential + now, initial)


def _with_momentum(fact: Relation, horizon: Name, ground: Ground) -> Iterator[Relation]:
    """A linear rate of an accelerated method: what the bound starts from shrinks by that rate at each step."""
    high = low_and_high(fact)[1]
    for part in subterms(high):
        if isinstance(part, Apply) and part.op == "^" and part.args[1] == horizon:
            later = settle(_reindexed(replace(high, {part: ONE}), lambda index: tidy(index + horizon)))
            for potential in _leading(later, ground.speller.number(part.args[0]), ground):
                yield Relation("<=", potential, high)


def _leading(later: Term, rate: Ratio, ground: Ground) -> Iterator[Term]:
    """In an accelerated method the distance is measured from a point that runs ahead of the iterate."""
    calls = {part: part for part in subterms(later) if getattr(part, "op", "") == "call"}
    for iterate in dict.fromkeys(subterms(later)):
        if isinstance(iterate, Apply) and iterate.op == "value" and shape(iterate):
            for point in (*_companions(iterate, ground), *_extrapolated(iterate, rate, ground)):
                if (ahead := replace(later, {**calls, iterate: point})) != later:
                    yield settle(ahead)


@dataclass(frozen=True)
class _Start:
    """The claim, times a weight that depends on the horizon, reads `spent <= budget`, where the budget speaks of
    the initial terms alone. What is left of the budget at the horizon is the likely potential."""

    fact: Relation
    horizon: Name
    ground: Ground
    weight: Ratio
    budgets: tuple[Term, ...]

    @staticmethod
    def of(fact: Relation, horizon: Name, ground: Ground) -> _Start | None:
        slack = -ground.speller.number(excess(fact))
        atoms = {generator: ground.atom(generator) for generator in slack.generators}
        moving = {generator for generator, atom in atoms.items() if horizon.name in atom.names}
        initial = [g for g, atom in atoms.items() if g not in moving and sequence_indices(atom)]
        if not (lead := next(filter(None, (coefficient(slack, g) for g in initial)), None)):
            return None
        weight = Ratio.of(1)
        for factor, power in lead.factors[1]:
            if moving.intersection(factor.generators):
                weight /= factor**power
        slack *= weight
        if moving.intersection(slack.bottom.generators):
            return None
        # Constants may belong to it, as the least value does to f(x(0)) - f(xs).
        kin = [g for g, atom in atoms.items() if any(map(_is_of_unknown, subterms(atom)))]
        parts = [_part(slack, kin, moving), _part(slack, list(atoms), moving), _part(slack, initial, moving)]
        budgets = tuple(filter(sequence_indices, dict.fromkeys(map(ground.term, parts))))
        return _Start(fact, horizon, ground, weight, budgets) if budgets else None

    def _later(self, budget: Term) -> Iterator[Term]:
        for count in _counts(self.fact, self.horizon, budget):
            yield settle(_reindexed(budget, lambda index, count=count: tidy(index + count)))  # type: ignore[misc]

    def is_own_kind(self) -> bool:
        """Whether the claim bounds the very quantity that it starts from."""
        spell = self.ground.speller.number
        own = set(spell(excess(self.fact)).generators)
        return any(own.issuperset(spell(later).generators) for later in self._later(self.budgets[0]))

    def _leading(self, budget: Term) -> Iterator[Term]:
        for later in islice(self._later(budget), 1):
            yield from _leading(later, Ratio.of(1), self.ground)

    def invariants(self) -> Iterator[Relation]:
        ground, (_, high) = self.ground, low_and_high(self.fact)
        counted = (ground.atom(generator) for generator in self.weight.generators)
        if any(getattr(atom, "op", "") in ("^", "exp", "prod") for atom in counted):
            for budget in self.budgets[:2]:
                for later in (*self._leading(budget), *islice(self._later(budget), 1)):
                    yield Relation("<=", later, high)
        weighted = ground.speller.number(excess(self.fact)) * self.weight
        for budget in self.budgets:
            spent = ground.term(weighted + ground.speller.number(budget))
            for later in (*self._leading(budget), *self._later(budget)):
                yield Relation("<=", spent + later, budget)


def _recurrences(index: Term, ground: Ground) -> Iterator[Relation]:
    """Each that gives a term of a sequence outright, at the value that makes this its index."""
    for line in universals(ground):
        whole = quantifier(line.fact)
        if whole and whole.op == "all" and is_recurrence(body := said_at(line.fact, whole)):
            shift = stem_and_shift(children(sides(body)[0])[1])[1]
            left, right = (moved(side, Name(whole.bound[0]), tidy(index - shift)) for side in sides(body))
            yield Relation("==", left, right)


def _companions(iterate: Apply, ground: Ground) -> Iterator[Term]:
    """Another sequence that starts where this one does, and takes steps of its own."""
    sequence, index, *outcome = iterate.args
    for step in _recurrences(index, ground):
        other = children(step.left)[0]
        first, second = (apply("value", each, ZERO, *outcome) for each in (sequence, other))
        is_alike = any(ground.lookup(Relation("==", *pair)) for pair in ((first, second), (second, first)))
        if other != sequence and is_alike and other in subterms(step.right):
            yield step.left


def _extrapolated(iterate: Apply, rate: Ratio, ground: Ground) -> Iterator[Term]:
    """x + t(k)*(y - x), where y takes the momentum (t(k) - 1)/t(k + 1) from x; or rate*(t - 1)/t, if constant."""
    sequence, index, *outcome = iterate.args
    for step, following in zip(
        _recurrences(index, ground), _recurrences(tidy(index + 1), ground), strict=True
    ):
        if shape(step.left) != shape(iterate) or children(step.left)[0] == sequence:
            continue
        momenta = []
        for recurrence, at in ((step, index - 1), (following, index)):
            [previous] = ground.speller.matrix(settle(apply("value", sequence, tidy(at), *outcome))).words
            momenta.append(-ground.speller.matrix(recurrence.right).words.get(previous, Ratio.of(0)))
        if all(momenta) and momenta[0] == momenta[1] != rate:
            yield iterate + ground.term(rate / (rate - momenta[0])) * (step.left - iterate)
        elif all(momenta) and (scale := (momenta[0].bottom - momenta[1].top).constant):
            yield iterate + ground.term(momenta[0].bottom / scale) * (step.left - iterate)


def _is_of_unknown(term: Term) -> bool:
    return isinstance(term, Unknown)


def _part(ratio: Ratio, wanted: list[int], unwanted: set[int]) -> Ratio:
    """Its monomials that hold one of the wanted generators, and that the others never multiply."""
    found, monomials = Ratio.of(0), list(ratio.monomials())
    multiplied = [
        {g: power for g, power in powers.items() if g not in unwanted}
        for _, powers in monomials
        if not unwanted.isdisjoint(powers)
    ]
    for value, powers in monomials:
        if not powers.keys().isdisjoint(wanted) and unwanted.isdisjoint(powers) and powers not in multiplied:
            found += prod((Ratio.generator(g) ** power for g, power in powers.items()), start=Ratio.of(value))
    return found / ratio.bottom
