"""The finders for inequalities between algebraic functions of a few names, such as olympiads set."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.input_limits import rational_value
from verify.language.tree import (
    Apply,
    Fact,
    Name,
    Number,
    Relation,
    Term,
    names_in,
    sides,
    substitute,
    subterms,
)
from verify.prove.witnesses.positivity.regions_of_names import Region
from verify.prove.witnesses.positivity.root_terms import RootSum
from verify.prove.witnesses.proving import Ground

_NAMES = range(2, 6)
_OPERATORS = ("+", "-", "*", "/", "neg", "sqrt", "abs")
_SHARE = 0.7  # of the work that is left
_MAX_DEPTH = 3


def is_algebraic(fact: Fact) -> bool:
    """Whether it is an inequality in a few names, with nothing but arithmetic and roots."""
    if not (compares_numbers(fact) and fact.op not in ("==", "!=") and len(names_in(fact)) in _NAMES):
        return False
    return all(map(_is_arithmetic, subterms(*sides(fact))))


def _is_arithmetic(term: Term) -> bool:
    if isinstance(term, Apply):
        return term.op in _OPERATORS or (term.op == "^" and rational_value(term.args[1]) is not None)
    return isinstance(term, Name | Number)


def by_symmetry(fact: Fact, ground: Ground) -> Line | None:
    """A claim that stays the same as its names are rotated is taken as it is spelled, before any rewriting."""
    if ground.quest.depth > 1 or not is_algebraic(fact) or len(names_in(fact)) < 3:
        return None
    return _as_spelled(fact, ground) if _is_cyclic(fact, ground) else None


def by_cones(fact: Fact, ground: Ground) -> Line | None:
    return _as_spelled(fact, ground) if ground.quest.depth <= _MAX_DEPTH and is_algebraic(fact) else None


def _is_cyclic(fact: Fact, ground: Ground) -> bool:
    names = sorted(names_in(fact))
    images = dict(zip(names, map(Name, [*names[1:], names[0]]), strict=True))
    left, right = sides(fact)
    return ground.aside().expands_to_zero(left - right - substitute(left - right, images))


def _as_spelled(fact: Fact, ground: Ground) -> Line | None:
    assert isinstance(fact, Relation)
    quest, attempt = ground.quest, (_as_spelled, fact, tuple(ground.known))
    if _as_spelled in quest.under_way or attempt in quest.dead_ends:
        return None
    quest.under_way.append(_as_spelled)
    quest.dead_ends.add(attempt)
    inner = ground.having()
    try:
        with inner.limited(work=quest.work * _SHARE):
            region, strictly = Region(names_in(fact), inner), "=" not in fact.op
            ratio = inner.speller.number(fact.left - fact.right) * (1 if ">" in fact.op else -1)
            if region.is_rational(ratio):
                form = region.positive(ratio, strictly)
            else:
                form = RootSum(region, ratio, strictly).positive()
        quest.dead_ends.discard(attempt)
        return inner.by_form(fact, form if ">" in fact.op else -form)
    finally:
        quest.under_way.remove(_as_spelled)
