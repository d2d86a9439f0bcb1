"""Sums and products over sequences that no recurrence ties: algebra serves them better than induction does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from verify.kernel.premises import Line, body_at
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.kernel.sum_steps import fold, is_finite_sum, piece, term_of
from verify.language.definedness import in_range
from verify.language.fact_terms import map_sides, sides, sides_of
from verify.language.shapes import shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.term_parts import applications, op_of
from verify.language.tree import (
    FLIPPED,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Relation,
    Term,
    apply,
    product,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.averaging import of_summed_norm
from verify.prove.witnesses.convergence.instantiating import instances_for, sequence_indices, universals
from verify.prove.witnesses.entries.closing_sums import cut
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.entries.inducting import Induction
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import added, gap

_WORK = 400


def without_induction(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or ground.quest.depth > 1 or _has_recurrence(ground):
        return None
    if not any(sequence_indices(whole.body) for whole in folds_of(*sides(fact))):
        return None
    with under_way(ground, without_induction):
        for way in _WAYS:
            with suppress(GiveUp), ground.limited(work=min(_WORK, ground.quest.work * 2 / 3)):
                if line := way(fact, ground):
                    return line
    return None


def by_constant_factors(fact: Fact, ground: Ground) -> Line | None:
    """A matrix that stands before or after each term of a sum of matrices is taken out, in what is known too."""
    if not isinstance(fact, Relation) or fact.op == "!=" or ground.quest.depth > 1 or _has_recurrence(ground):
        return None
    equations = [line.fact for line in ground.known if op_of(line.fact) == "=="]
    own, known = (
        [whole for whole in folds_of(*terms) if is_finite_sum(whole) and shape(whole)]
        for terms in (sides(fact), sides_of(equations))
    )
    if own != folds_of(*sides(fact)) or not any(sequence_indices(whole.body) for whole in own):
        return None
    with under_way(ground, by_constant_factors), ground.limited(work=min(_WORK, ground.quest.work / 2)):
        laws = [law for whole in dict.fromkeys([*own, *known]) if (law := _factored(whole, ground))]
        if not laws:
            return None
        inner = ground.afresh(_rewritten(line, laws, ground) for line in ground.known)
        goal = with_values(fact, laws)
        line = inner.same(*sides(goal)) if fact.op == "==" else None
        return ground.equals(fact, line or inner.need(goal, Tier.STANDARD), *laws)


def _rewritten(line: Line, laws: list[Line], ground: Ground) -> Line:
    is_equation = op_of(line.fact) == "=="
    return ground.equals(with_values(line.fact, laws), line, *laws) if is_equation else line


def _factored(whole: Binder, ground: Ground) -> Line | None:
    (low, high), index = whole.args, ground.fresh(whole.bound[0], whole)
    speller, parts, is_new = ground.speller, [], False
    for word, weight in speller.matrix(settle(body_at(whole, index))).words.items():
        letters = [speller.word_term((letter,), ONE) for letter in word]
        if not (moving := [place for place, letter in enumerate(letters) if index.name in letter.names]):
            return None
        before, after = letters[: moving[0]], letters[moving[-1] + 1 :]
        core = ground.term(weight) * product(letters[moving[0] : moving[-1] + 1])
        tidied = ground.term(speller.matrix(settle(core)))  # one spelling for equal terms
        parts.append(product([*before, fold("sum", tidied, index, low, high), *after]))
        is_new |= parts[-1] != whole
    if not is_new:
        return None
    law = Relation("==", whole, sum(parts[1:], parts[0]))
    return ground.step("linearity", law, by=_by_algebra, names=[index.name], low=low, high=high)


def _has_recurrence(ground: Ground) -> bool:
    wholes = (quantifier(line.fact) for line in universals(ground))
    return any(len(sequence_indices(whole.body)) > 1 for whole in wholes if whole)


def _as_it_stands(fact: Fact, ground: Ground) -> Line | None:
    return ground.having().prove(fact, Tier.STANDARD)


def _with_laws(fact: Fact, laws: list[Line], ground: Ground) -> Line:
    return ground.equals(fact, _by_algebra(with_values(fact, laws), ground.having()), *laws)


def _term_by_term(
    law: Callable[[Term], Relation],
    moving: Callable[[Term], list[Binder]],
    whole: Binder,
    ground: Ground,
    helps: Callable[[Term, Ground], list[Line]] = lambda *_: [],
) -> Line:
    """A law of the folds up to any last index, by induction on that index, from the empty range."""
    low, high = whole.args
    index, start = ground.fresh("m", *sides(law(high))), tidy(low - 1)

    def cut_down(last: Term, lines: list[Line], place: Ground) -> Line:
        wanted = settle_fact(law(last))
        goal = with_values(wanted, lines)
        informed = place.having(*instances_for([body_at(whole, last)], place)) if last != start else place
        return place.equals(wanted, _by_algebra(goal, informed), *lines)

    empty = [ground.step("split", Relation("==", f, piece(f, *f.args))) for f in moving(start)]
    base, formula = cut_down(start, empty, ground), settle_fact(law(index))
    inside = ground.assume(*in_range(index, start, high - 1))
    assumed = inside.assume(formula).having(*helps(index, inside))
    step = cut_down(index + 1, [cut(f, index, inside) for f in moving(index + 1)], assumed)
    return Induction(formula, index, high).concluded(start, base, step, ground)


def _up_to(whole: Binder, last: Term) -> Binder:
    return Binder(whole.op, whole.bound, whole.body, (whole.args[0], settle(last)))


def _by_logarithms(fact: Fact, ground: Ground) -> Line | None:
    """The logarithm of a product of positive factors is the sum of theirs."""
    logarithms = applications(sides(fact), "log", under_binders=False)
    products = [whole for whole in folds_of(*logarithms) if whole.op == "prod"]
    laws = [_logarithm_of(whole, ground) for whole in products]
    if not laws:
        return None
    if not any(whole.op == "prod" for whole in folds_of(*sides(with_values(fact, laws)))):
        return _with_laws(fact, laws, ground)
    signs = [ground.need(Relation(">", whole, ZERO), Tier.STANDARD) for whole in products]
    return ground.having(*signs, *laws).prove(fact, Tier.STANDARD)


def _logarithm_of(whole: Binder, ground: Ground) -> Line:
    index = ground.fresh(whole.bound[0], whole)
    total = fold("sum", apply("log", body_at(whole, index)), index, *whole.args)

    def law(last: Term) -> Relation:
        return Relation("==", apply("log", _up_to(whole, last)), _up_to(total, last))

    def helps(last: Term, inside: Ground) -> list[Line]:
        so_far, factor = _up_to(whole, last), settle(body_at(whole, last + 1))
        signs = [inside.need(Relation(">", part, ZERO), Tier.STANDARD) for part in (so_far, factor)]
        return [inside.having(*signs).theorem("log-product", x=so_far, y=factor)]

    return _term_by_term(law, lambda last: [_up_to(whole, last), _up_to(total, last)], whole, ground, helps)


def _by_vector_sums(fact: Fact, ground: Ground) -> Line | None:
    """As with deviations from a mean: what is linear in the terms of a sum of vectors is summed at once."""
    totals = [whole for whole in folds_of(*sides(fact)) if is_finite_sum(whole) and not shape(whole)]
    vectors = (part for part in subterms(*sides(fact)) if is_finite_sum(part) and shape(part))
    if not (totals and (vector := next((v for v in vectors if v.args == totals[0].args), None))):
        return None
    assert isinstance(fact, Relation)
    (low, high), index = vector.args, ground.fresh("i", *sides(fact))
    excess, term = fact.left - fact.right, settle(body_at(vector, index))
    inside = ground.assume(*in_range(index, low, high))
    constant, linear, rest = _by_degree(term_of(excess, index, vector.args, []), term, index, inside)
    if linear == ZERO:
        return None
    total = fold("sum", linear, index, low, high)
    others = (high - low + 1) * constant + (fold("sum", rest, index, low, high) if rest != ZERO else ZERO)

    def law(last: Term) -> Relation:
        return Relation("==", _up_to(total, last), replace(linear, {term: _up_to(vector, last)}))

    split = Relation("==", excess, total + others)
    lines = [
        ground.step("linearity", split, by=_by_algebra, names=[index.name], low=low, high=high),
        _term_by_term(law, lambda last: [_up_to(total, last), _up_to(vector, last)], total, ground),
        _by_algebra(Relation(fact.op, law(high).right + others, ZERO), ground.having()),
    ]
    return ground.by_form(fact, added(map(gap, lines)))


def _by_pushing_in(fact: Fact, ground: Ground) -> Line | None:
    """The trace of a sum of matrices is the sum of the traces, and so is any number that is linear in it."""
    if all(map(shape, folds_of(*sides(fact)))):
        return None
    laws = []
    for part in subterms(*sides(fact), under_binders=False):
        wholes = folds_of(part) if op_of(part) in ("trace", "scalar") else []
        for whole in filter(shape, wholes if len(wholes) == 1 else ()):
            if ground.expands_to_zero(settle(replace(part, {whole: 2 * whole}) - 2 * part)):
                laws.append(_pushed_in(part, whole, ground))
    return _with_laws(fact, laws, ground) if laws else None


def _pushed_in(linear: Term, whole: Binder, ground: Ground) -> Line:
    index = ground.fresh(whole.bound[0], linear)
    total = fold("sum", replace(linear, {whole: body_at(whole, index)}), index, *whole.args)

    def law(last: Term) -> Relation:
        return Relation("==", replace(linear, {whole: _up_to(whole, last)}), _up_to(total, last))

    return _term_by_term(law, lambda last: [_up_to(total, last), _up_to(whole, last)], total, ground)


def _by_degree(body: Term, term: Term, index: Name, inside: Ground) -> list[Term]:
    """Its parts that are free of the index, those that are linear in `term` alone, and the rest."""
    constant = linear = rest = Ratio.of(0)
    for amount, part in inside.number(body)[0].summands():
        written = inside.term(part)
        doubled = replace(written, {term: 2 * term})
        if index.name not in written.names:
            constant += part * amount
        elif inside.expands_to_zero(settle(doubled - 2 * written)) and _only_in(written, term, index):
            linear += part * amount
        else:
            rest += part * amount
    return [inside.term(part) for part in (constant, linear, rest)]


def _only_in(whole: Term, term: Term, index: Name) -> bool:
    return index.name not in replace(whole, {term: substitute(term, {index.name: ZERO})}).names


def _by_algebra(goal: Fact, ground: Ground) -> Line:
    """Any other method would first write a vector out in its entries."""
    is_equation = op_of(goal) == "=="
    equal = ground.same(*sides(settle_fact(goal))) if is_equation else None
    return equal or ground.need(goal, Tier.STANDARD)


def _by_lengths(fact: Fact, ground: Ground) -> Line | None:
    parts = subterms(*sides(fact), under_binders=False) if op_of(fact) != "==" else ()
    lines = [line for part in parts for line in of_summed_norm(part, ground)]
    return ground.having(*lines).prove(fact, Tier.QUICK) if lines else None


def _by_tangents(fact: Fact, ground: Ground) -> Line | None:
    """Jensen's inequality, and Gibbs's: each log or exp in a sum is bounded by its tangent at one point."""
    if op_of(fact) not in ("<=", ">="):
        return None
    for whole, index, call, point in _tangent_points(fact, ground):
        body = body_at(whole, index)
        for tangent in _tangents(call, point):
            bound = fold("sum", replace(body, {call: tangent.right}), index, *whole.args)
            weight = replace(body, {call: ONE}) - replace(body, {call: ZERO})
            for op in (tangent.op, FLIPPED[tangent.op]):
                relaxed = settle_fact(map_sides(fact, partial(replace, replacements={whole: bound})))
                each = Relation(op, whole, bound)
                if ground.assume(each, relaxed).prove(fact, Tier.QUICK):
                    with suppress(GiveUp):
                        sign = Relation(">=" if op == tangent.op else "<=", weight, ZERO)
                        line = _each_term(each, index, tangent, sign, point, ground)
                        rest = ground.having().need(relaxed, Tier.STANDARD)
                        return ground.having(line, rest).need(fact, Tier.QUICK)
    return None


def _tangents(call: Apply, point: Term) -> Iterator[Relation]:
    [x] = call.args
    if call.op == "exp":
        yield Relation(">=", call, apply("exp", point) * (1 + x - point))
    elif point == ONE:
        yield from (Relation("<=", call, x - 1), Relation(">=", call, 1 - 1 / x))
    else:
        yield Relation("<=", call, apply("log", point) + x / point - 1)


def _tangent_points(fact: Fact, ground: Ground) -> Iterator[tuple[Binder, Name, Apply, Term]]:
    outside = [part for part in subterms(*sides(fact), under_binders=False) if isinstance(part, Apply)]
    sums = [whole for whole in folds_of(*sides(fact)) if is_finite_sum(whole)]
    for whole in sums:
        index = ground.fresh(whole.bound[0], *sides(fact))
        parts = applications([body_at(whole, index)], "log", "exp", under_binders=False)
        calls = [part for part in parts if index.name in part.names]
        for call in calls if len(calls) == 1 else ():
            means = [part.args[0] for part in outside if part.op == call.op and folds_of(part)]
            for point in means or [ONE if call.op == "log" else ZERO] * (len(sums) == 1):
                yield whole, index, call, point


def _each_term(fact: Relation, index: Name, tangent: Relation, sign: Fact, at: Term, ground: Ground) -> Line:
    """`sign` is that of the factor before the function."""
    call, (low, high) = tangent.left, folds_of(fact.left)[-1].args
    assert isinstance(call, Apply)
    [x] = call.args
    signs = [ground.need(Relation(">", at, ZERO), Tier.STANDARD)] if call.op == "log" else []

    def by_tangent(goal: Fact, inside: Ground) -> Line:
        inside = inside.having(*signs, *instances_for(sides(goal), inside))
        weight = inside.need(sign, Tier.QUICK)
        if call.op == "log":
            bounds = inside.theorems("log-tangent", x=x if at == ONE else x / at)
        else:
            bounds = [inside.theorem("exp-tangent", x=x - at)]
        return inside.by_form(goal, gap(weight) * gap(inside.having(*bounds).need(tangent, Tier.STANDARD)))

    return ground.step("linearity", fact, by=by_tangent, names=[index.name], low=low, high=high)


_WAYS = (_by_logarithms, _by_vector_sums, _by_pushing_in, _by_lengths, _by_tangents, _as_it_stands)
