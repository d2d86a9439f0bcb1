"""Induction on the horizon of a claim about sequences."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, defined, put, settle
from verify.kernel.sum_steps import halves, piece
from verify.language.definedness import in_range
from verify.language.fact_terms import low_and_high, names_in, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import shape, tidy
from verify.language.substitution import substitute
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Relation,
    Term,
    apply,
    children,
    number,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.carrying import cancelling, carried, excess
from verify.prove.witnesses.convergence.instantiating import instances_for, sequence_indices, universals
from verify.prove.witnesses.entries.closing_sums import cut
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.entries.inducting import starts_of
from verify.prove.witnesses.entries.working_out import swapped, with_values
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap

STEP_WORK = 2_500
SIDE_WORK = 600
_MAX_MULTIPLES = 2


def by_induction_on(horizon: Name, fact: Fact, ground: Ground) -> Line:
    """Raises GiveUp. It starts at 0 or 1 where the fact is plain there, and else where the horizon does."""
    # A sum whose terms speak of the horizon would be renamed by an index of its own name.
    bound = [Name(whole.bound[0]) for whole in folds_of(*sides(fact)) if horizon.name in whole.body.names]
    index = ground.fresh("k", *sides(fact), *bound)
    formula = put(fact, {horizon.name: index})
    own = starts_of(horizon, ground)[:1]
    earlier = [number(at) for start in own for at in range(min(2, int(rational_value(start) or 0)))]
    plain = [start for start in earlier if _is_plain_at(start, formula, index, ground)]
    is_bounded = any(horizon.name in names_in(line.fact) for line in universals(ground))
    for start in (*plain[:1], *own):
        with suppress(GiveUp):
            first = put(formula, {index.name: start})
            base = informed(first, ground).need(first, work=STEP_WORK)
            inside = ground.assume(*in_range(index, start, horizon - 1 if is_bounded else INFINITY))
            return _concluded(formula, index, start, horizon, base, _step(formula, index, inside), ground)
    raise GiveUp


def informed(fact: Fact, ground: Ground) -> Ground:
    """With the recurrences up to the fact's indices, and its sums of a few terms written out."""
    few = [whole for whole in folds_of(*sides(fact)) if not any(end.names for end in whole.args)]
    lines = [_written_out(whole, ground) for whole in few]
    return ground.having(*lines, *instances_for([*sides(with_values(fact, lines))], ground))


def _written_out(whole: Binder, ground: Ground) -> Line:
    return ground.step("split", Relation("==", whole, piece(whole, *whole.args)))


def _is_plain_at(start: Term, formula: Fact, index: Name, ground: Ground) -> bool:
    first = put(formula, {index.name: start})
    with suppress(GiveUp):
        is_defined = all(ground.prove(defined(side), Tier.QUICK) for side in sides(first))
        return is_defined and bool(informed(first, ground).prove(first, Tier.QUICK, work=SIDE_WORK))
    return False


def _concluded(
    formula: Fact, index: Name, start: Term, end: Term, base: Line, step: Line, ground: Ground
) -> Line:
    fact = put(formula, {index.name: end})
    return ground.step(
        "induction", fact, base, by=lambda *_: step, names=[index.name], formula=formula, start=start, end=end
    )


def _step(formula: Fact, index: Name, inside: Ground) -> Line:
    """Where it can, it proves an inequality of one step that does not lean on the formula."""
    wanted = put(formula, {index.name: index + 1})
    equations = list(_one_further(formula, index, inside))
    goal = with_values(wanted, equations)
    if isinstance(goal, Relation) and isinstance(formula, Relation) and formula.op != "!=":
        for multiple in list(dict.fromkeys(_multiples(goal, formula, index, inside)))[:_MAX_MULTIPLES]:
            with suppress(GiveUp):
                carry = carried(goal, formula, multiple, inside, STEP_WORK)
                return inside.equals(wanted, carry.given(inside.step("assume", formula)), *equations)
    assumed = inside.assume(formula)
    assumed.learn(*instances_for([*sides(goal), *sides(formula)], assumed))
    return inside.equals(wanted, assumed.need(goal, work=SIDE_WORK), *equations)


def _one_further(formula: Fact, index: Name, inside: Ground) -> Iterator[Line]:
    """Each power, sum and product at the next index, in terms of itself at this one."""
    ratios = [ONE]
    for part in subterms(*sides(formula)):
        if (ratio := _ratio(part, index)) is not None:
            ratios.append(ratio)
    for old in subterms(*sides(formula), under_binders=False):
        new = settle(substitute(old, {index.name: index + 1})) if index.name in old.names else old
        if (ratio := _ratio(old, index)) is not None:
            yield _next_power(new, old, ratio, inside)
        elif isinstance(old, Binder) and isinstance(new, Binder) and old in folds_of(old) and new != old:
            with suppress(GiveUp):
                yield _next_fold(new, old, ratios, inside)


def _ratio(term: Term, index: Name) -> Term | None:
    """By what a power is multiplied at each step."""
    if not (isinstance(term, Apply) and term.op in ("^", "exp")):
        return None
    *base, exponent = term.args
    if index.name not in exponent.names or folds_of(exponent) or any(index.name in b.names for b in base):
        return None
    if not base:
        return apply(
            "exp", substitute(exponent, {index.name: ONE}) - substitute(exponent, {index.name: ZERO})
        )
    slope = tidy(substitute(exponent, {index.name: index + 1}) - exponent)
    return None if index.name in slope.names else base[0] if slope == ONE else base[0] ** slope


def _next_power(new: Term, old: Term, ratio: Term, inside: Ground) -> Line:
    wanted = Relation("==", new, ratio * old)
    if not (shape(old) and isinstance(old, Apply) and ratio == old.args[0]):
        return inside.need(wanted, work=SIDE_WORK)
    law = inside.theorem("matrix-power-sum", A=ratio, j=ONE, k=old.args[1])
    return inside.by_form(wanted, gap(law))


def _next_fold(new: Binder, old: Binder, ratios: list[Term], inside: Ground) -> Line:
    """Its last terms are split off. The others may have been multiplied by the ratio of a power."""
    line = cut(new, old.args[1], inside)
    if new.body == old.body:
        return line
    shorter = children(halves(new, old.args[1]))[0]
    for ratio in reversed(ratios):
        with suppress(GiveUp), inside.limited(Tier.STANDARD, SIDE_WORK):
            (low, high), name = old.args, inside.fresh(old.bound[0], old).name
            fact = Relation("==", shorter, ratio * old)
            scaled = inside.step("linearity", fact, by=_same_power, names=[name], low=low, high=high)
            return inside.equals(Relation("==", new, swapped(sides(line.fact)[1], [scaled])), line, scaled)
    raise GiveUp


def _same_power(goal: Fact, ground: Ground) -> Line | None:
    """For matrices, the law of exponents is cited in the order in which the goal has its factors."""
    powers = [part for part in subterms(sides(goal)[1]) if shape(part) and getattr(part, "op", "") == "^"]
    for base, exponent in map(children, powers):
        with suppress(GiveUp):
            law = ground.theorem("matrix-power-sum", A=base, j=ONE, k=exponent)
            higher = (
                part
                for part in subterms(sides(goal)[0])
                if ground.speller.matrix(part) == ground.speller.matrix(sides(law.fact)[0])
            )
            lines = [ground.by_form(Relation("==", part, sides(law.fact)[1]), gap(law)) for part in higher]
            return ground.equals(goal, ground.by_form(with_values(goal, lines)), *lines)
    return ground.prove(goal)


def _multiples(goal: Relation, formula: Relation, index: Name, inside: Ground) -> Iterator[Term]:
    """Those that cancel a power, a sum or a product, or else the initial terms."""
    if shape(goal.left):
        ratios = (_ratio(part, index) for part in subterms(*sides(formula)))
        yield from (ratio for ratio in ratios if ratio is not None)
        yield ONE
        return
    after, before = (inside.speller.number(excess(fact)) for fact in (goal, formula))
    atoms = {generator: inside.atom(generator) for generator in before.generators}
    moving = {g: atom for g, atom in atoms.items() if index.name in atom.names}
    counted = [g for g, atom in moving.items() if _ratio(atom, index) is not None or atom in folds_of(atom)]
    initial = [g for g, atom in atoms.items() if g not in moving and sequence_indices(atom)]
    found = [*cancelling(after, before, counted), *cancelling(after, before, initial)]
    yield from map(inside.term, found)
    if not found:
        yield from map(inside.term, _by_recurrence(goal, formula, inside))
        yield from _by_lengths(goal, formula, inside)
        yield ONE


def _by_recurrence(goal: Relation, formula: Relation, inside: Ground) -> Iterator[Ratio]:
    """The factor that a linear recurrence of numbers puts before the previous term."""
    spell = inside.speller.number
    after, before = spell(excess(goal)), spell(excess(formula))
    new, old = (
        [g for g in one.generators if g not in other.generators and sequence_indices(inside.atom(g))]
        for one, other in ((after, before), (before, after))
    )
    for line in instances_for([*sides(goal), *sides(formula)], inside) if len(new) == len(old) == 1 else ():
        if compares_numbers(line.fact) and old[0] in (step := spell(excess(line.fact))).generators:
            for multiple in cancelling(after, step, new):
                found = cancelling(after - multiple * step, before, old)
                yield from (ratio for ratio in found if old[0] not in ratio.generators)


def _by_lengths(goal: Relation, formula: Relation, inside: Ground) -> Iterator[Term]:
    """The factor that a linear recurrence of vectors puts before the one whose length is bounded."""
    match low_and_high(goal)[0], low_and_high(formula)[0]:
        case Apply("norm", (new,)), Apply("norm", (old,)):
            ground = inside.having(*instances_for([new, old], inside))
            after, before = (ground.matrix(term)[0].words for term in (new, old))
            yield from (ground.term(after[word] / before[word]) for word in before if word in after)
