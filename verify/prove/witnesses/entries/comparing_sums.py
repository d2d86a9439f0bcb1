"""Sums that have no closed form: their ranges are aligned, and they are compared term by term."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.sum_steps import is_finite_sum, offset, reindexed, term_of
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import is_spectrum, shape, tidy
from verify.language.tree import ZERO, Binder, Fact, Name, Relation, Term
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.sums.ends import folds_in
from verify.prove.witnesses.entries.closing_sums import cut, in_other_order
from verify.prove.witnesses.entries.entrywise_proofs import in_regions
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.sum_proposals import is_plausible
from verify.prove.witnesses.entries.working_out import swapped, with_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.proving import Ground

_COMPARISONS = ("==", "<=", ">=", "<", ">")
_WORK_BY_TERMS = 600
_WORK_FOR_A_SIGN = 150


def folds_of(*terms: Term) -> list[Binder]:
    """The finite sums and products that stand under no other."""
    return [whole for whole in folds_in(*terms) if not is_infinite(whole)]


def by_terms(fact: Fact, ground: Ground) -> Line | None:
    if not (isinstance(fact, Relation) and fact.op in _COMPARISONS) or is_spectrum(fact.left):
        return None
    if not (folds := folds_of(*sides(fact))) or not is_plausible(fact, ground):
        return None
    if not (line := _by_equal_terms(fact, folds, ground)) and len({whole.args for whole in folds}) == 1:
        with suppress(GiveUp), ground.limited(Tier.STANDARD if len(folds) > 1 else Tier.DEEP, _WORK_BY_TERMS):
            line = _over_one_range(fact, folds, ground)
    if line:
        return line
    with under_way(ground, by_terms):
        for lines in _alignments(folds, ground):
            goal = with_values(fact, lines)
            if goal != fact and (line := ground.prove(goal, Tier.STANDARD, work=_WORK_BY_TERMS)):
                return ground.equals(fact, line, *lines)
    return None


def _by_equal_terms(fact: Relation, folds: list[Binder], ground: Ground) -> Line | None:
    """Sums of the same terms, whose ends are a few steps apart, are parts of one sum."""
    groups: dict[object, list[Binder]] = defaultdict(list)
    for whole in (whole for whole in folds if not shape(whole)):
        groups[ground.speller.number(Binder(whole.op, whole.bound, whole.body, (ZERO, ZERO)))].append(whole)
    lines = []
    for first, *others in groups.values():
        steps = [[offset(*ends) for ends in zip(whole.args, first.args, strict=True)] for whole in others]
        if others and not any(None in pair for pair in steps):
            lows, highs = ([0, *(pair[end] or 0 for pair in steps)] for end in (0, 1))
            ends = tidy(first.args[0] + min(lows)), tidy(first.args[1] + max(highs))
            hull = Binder(first.op, first.bound, first.body, ends)
            lines += [line for whole in (first, *others) for line in cut_at(ends_of(whole), [hull], ground)]
    return ground.having(*lines).prove(fact, Tier.QUICK) if lines else None


def _over_one_range(fact: Relation, folds: list[Binder], ground: Ground) -> Line:
    (low, high), name = folds[0].args, ground.fresh(folds[0].bound[0], *sides(fact)).name
    if fact.op == "==" and {*sides(fact)} == {*folds}:
        return ground.step("termwise", fact, by=in_regions, names=[name])
    shared: list[Term] = []
    term_of(fact.left - fact.right, Name(name), (low, high), shared)
    if not all(map(is_finite_sum, folds)) or folds_of(*shared):
        raise GiveUp
    return ground.step("linearity", fact, by=in_regions, names=[name], low=low, high=high)


def _alignments(folds: list[Binder], ground: Ground) -> Iterator[list[Line]]:
    """Equations after which the ranges have more in common."""
    leader = folds[0]
    if len(folds) > 1:
        yield cut_at([end for whole in folds for end in ends_of(whole)], folds, ground)
    (low, high), others = leader.args, folds[1:]
    if others and all(offset(whole.args[1] - whole.args[0], high - low) == 0 for whole in others):
        apart = (whole for whole in others if whole.args != leader.args)
        yield [_moved(whole, "shift", whole.args[0] - low, ground) for whole in apart]
        yield [_moved(whole, "mirror", whole.args[1] + low, ground) for whole in others]
    for whole in folds if len(folds) > 1 else ():
        with suppress(GiveUp):
            yield [in_other_order(whole, ground)]


def ends_of(whole: Binder) -> tuple[Term, Term]:
    """The index before its first, and its last."""
    return tidy(whole.args[0] - 1), tidy(whole.args[1])


def cut_at(places: Sequence[Term], folds: Sequence[Binder], ground: Ground) -> list[Line]:
    """Each of them in pieces, cut at those of the places that lie within its range."""
    region, lines = Region(ground), []
    for whole in folds:
        before, last = ends_of(whole)
        inner = (at for at in places if at not in (before, last))
        within = (at for at in inner if region.holds("<=", before, at) and region.holds("<=", at, last))
        if at := next(within, None):
            line = cut(whole, at, ground)
            pieces = sides(line.fact)[1]
            parts = [part for part in folds_of(pieces) if part.body == whole.body]
            further = cut_at([place for place in places if place != at], parts, ground)
            lines.append(ground.equals(Relation("==", whole, swapped(pieces, further)), line, *further))
    return lines


def _moved(whole: Binder, how: str, amount: Term, ground: Ground) -> Line:
    index = ground.fresh(whole.bound[0], whole, amount)
    fact = Relation("==", whole, reindexed(whole, index, tidy(amount), how == "mirror"))
    return ground.step("reindexing", fact, by=None, names=[index.name], **{how: tidy(amount)})


def sign_of_sum(atom: Term, ground: Ground) -> list[Line]:
    """A sum has the sign that all its terms have."""
    if not is_finite_sum(atom) or shape(atom) or ground.quest.tier < Tier.STANDARD:
        return []
    is_filled = Region(ground).holds(">=", atom.args[1], atom.args[0])
    for op in (">", ">=", "<=")[not is_filled :]:
        with suppress(GiveUp), under_way(ground, atom), ground.limited(Tier.STANDARD, _WORK_FOR_A_SIGN):
            return [_over_one_range(Relation(op, atom, ZERO), [atom], ground)]
    return []
