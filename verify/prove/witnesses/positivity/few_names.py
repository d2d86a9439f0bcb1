"""The finders for inequalities between algebraic functions of a few names, such as olympiads set."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import low_and_high, names_in, sides
from verify.language.input_limits import rational_value
from verify.language.substitution import substitute
from verify.language.term_parts import applications, is_a, op_of
from verify.language.tree import Apply, Fact, Name, Number, Relation, Term, subterms
from verify.prove.effort import GiveUp
from verify.prove.ratios import GENERATORS, ONE, Ratio, fraction
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.piecewise import in_case
from verify.prove.witnesses.positivity.new_variables import (
    by_pieces,
    by_roots_of_forms,
    by_roots_of_names,
    by_vanishing,
    weak_names,
)
from verify.prove.witnesses.positivity.regions_of_names import Region
from verify.prove.witnesses.positivity.root_terms import RootSum
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, Form, constant, gap

_NAMES = range(2, 6)
_PIECEWISE = ("abs", "min", "max")
_OPERATORS = ("+", "-", "*", "/", "neg", "sqrt", *_PIECEWISE)
_SHARE = 0.7  # of the work that is left
_MAX_DEPTH = 3
_CHANGES = (by_roots_of_forms, by_roots_of_names)  # of variables
_SHORT = 70  # terms; with more, bounding the summands is likely to give a shorter proof than clearing them


def is_algebraic(fact: Fact) -> bool:
    """Whether it is an inequality in a few names, with nothing but arithmetic and roots."""
    is_inequality = compares_numbers(fact) and fact.op not in ("==", "!=")
    return is_inequality and len(names_in(fact)) in _NAMES and _is_arithmetic(fact)


def _is_arithmetic(fact: Fact) -> bool:
    return all(
        part.op in _OPERATORS or (part.op == "^" and rational_value(part.args[1]) is not None)
        if isinstance(part, Apply)
        else isinstance(part, Name | Number)
        for part in subterms(*sides(fact))
    )


def by_symmetry(fact: Fact, ground: Ground) -> Line | None:
    """A claim that stays the same as its names are rotated is taken as it is spelled, before any rewriting."""
    if ground.quest.depth > 1 or not is_algebraic(fact) or len(names := sorted(names_in(fact))) < 3:
        return None
    images = dict(zip(names, map(Name, [*names[1:], names[0]]), strict=True))
    left, right = sides(fact)
    is_cyclic = ground.having().expands_to_zero(left - right - substitute(left - right, images))
    return by_cones(fact, ground) if is_cyclic else None


def by_cones(fact: Fact, ground: Ground) -> Line | None:
    quest = ground.quest
    if quest.depth > _MAX_DEPTH or by_cones in quest.under_way or not is_algebraic(fact):
        return None
    if (attempt := (by_cones, fact, tuple(ground.known))) in quest.dead_ends:
        return None
    quest.dead_ends.add(attempt)
    with under_way(ground, by_cones), ground.limited(work=quest.work * _SHARE):
        line = _in_any_variables(fact, ground.having())
    quest.dead_ends.discard(attempt)
    return line


def _in_any_variables(fact: Fact, ground: Ground) -> Line:
    if piecewise := applications(sides(fact), *_PIECEWISE):
        return by_pieces(fact, piecewise[0], ground, _in_any_variables)
    names = names_in(fact)
    lines = [line for line in ground.known if compares_numbers(line.fact) and _is_arithmetic(line.fact)]
    for linked in (names_in(line.fact) for line in lines):
        names |= linked if names & linked and len(names | linked) in _NAMES else frozenset()
    variables: list[Term] = [Name(name) for name in sorted(names)]
    lines = [line for line in lines if frozenset() < names_in(line.fact) <= names]

    def where_positive(goal: Fact, inner: Ground) -> Line:
        known = [*inner.known[len(ground.known) :], *lines]
        as_is = partial(_as_spelled, goal, variables, known, inner)
        changed = [partial(change, goal, variables, known, inner, _as_spelled) for change in _CHANGES]
        return _first([as_is, *changed], inner)

    def where_zero(goal: Fact, inner: Ground) -> Line | None:
        with suppress(GiveUp), inner.limited(work=inner.quest.work / 4):
            if is_algebraic(goal):
                return _in_any_variables(goal, inner)
        return in_case(goal, inner)

    ways = [partial(where_positive, fact, ground)]
    has_roots = any(_is_root(part) and part.names for part in subterms(*sides(fact)))
    if has_roots and (weak := [name for name in weak_names(ground) if name.names <= names_in(fact)]):
        ways.append(partial(by_vanishing, fact, weak, ground, where_zero, where_positive))
    return _first(ways, ground)


def _is_root(term: Term) -> bool:
    if is_a(term, "^"):
        return (rational_value(term.args[1]) or 0) % 1 != 0
    return op_of(term) == "sqrt"


def _first(ways: Sequence[Callable[[], Line]], ground: Ground) -> Line:
    for way in ways[:-1]:
        with suppress(GiveUp), ground.limited(work=ground.quest.work * _SHARE):
            return way()
    return ways[-1]()


def _as_spelled(fact: Fact, variables: Sequence[Term], lines: Sequence[Line], ground: Ground) -> Line:
    assert isinstance(fact, Relation)
    region, strictly = Region(variables, lines, ground), "=" not in fact.op
    smaller, larger = low_and_high(fact)
    region.read_signs(larger - smaller)

    def concluded(way: Callable[[], Form]) -> Line:
        return ground.by_form(fact, way() if ">" in fact.op else -way())

    return _first([partial(concluded, way) for way in _ways(region, larger, smaller, strictly)], ground)


def _ways(region: Region, larger: Term, smaller: Term, strictly: bool) -> Iterator[Callable[[], Form]]:
    ratio = region.ground.speller.number(larger - smaller)
    total = RootSum(region, larger - smaller, strictly)
    if not region.is_rational(ratio):
        yield total.by_roots
        return
    if len(ratio.num) <= _SHORT:
        yield partial(region.positive, ratio, strictly, with_squares=False)
    yield total.by_fractions
    yield partial(_by_simpler_factors, region, larger, smaller, strictly)
    yield partial(region.positive, ratio, strictly, with_cuts=len(ratio.num) > _SHORT)


def _by_simpler_factors(region: Region, larger: Term, smaller: Term, strictly: bool) -> Form:
    """In a product of long polynomials in one name each, each is at least a binomial that touches it at 1.

    The binomials have the degree of the other side, as Hölder's inequality would have them.
    """
    ground = region.ground
    whole, other = ground.speller.number(larger), ground.speller.number(smaller)
    scale, factors = whole.factors
    degree = int(other.num.total_degree())
    if scale <= 0 or len(factors) < 2 or any(len(f.generators) > 1 or power != 1 for f, power in factors):
        raise GiveUp
    if not 0 < degree < min(factor.num.total_degree() for factor, _ in factors):
        raise GiveUp
    # The product so far is `bound` plus `excess`.
    bound, of_bound, excess = ONE * scale, constant(scale), NOTHING
    for factor, _ in factors:
        [generator], ones = factor.generators, [1] * GENERATORS
        slope = fraction(factor.num.derivative(generator)(*ones)) / degree
        lower = (Ratio.generator(generator) ** degree - 1) * slope + fraction(factor.num(*ones))
        of_lower = region.positive(lower, False)
        fact = Relation(">=", ground.term(factor), ground.term(lower))
        above = gap(ground.by_form(fact, region.positive(factor - lower, False)))
        excess = excess * (of_lower + above) + of_bound * above
        bound, of_bound = bound * lower, of_bound * of_lower
    fact = Relation(">" if strictly else ">=", ground.term(bound), smaller)
    if line := ground.prove(fact, work=ground.quest.work / 2):
        return excess + gap(line)
    return excess + region.positive(bound - other, strictly)
