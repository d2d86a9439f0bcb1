"""Points that certainly meet the givens, built one variable at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise
from math import lcm, prod
from random import Random

from flint import arb, fmpq, fmpq_mat

from verify.language.fact_terms import names_in, sides
from verify.language.problem import Problem
from verify.language.substitution import substitute
from verify.language.tree import PI, Apply, Fact, Term, apply, product, subterms, total
from verify.numeric.arithmetic import OutOfReach, Undefined, Unsure, Value
from verify.numeric.balls import middle_of
from verify.numeric.closed_forms import Form
from verify.numeric.evaluate import Budget, Evaluation, Member, Point
from verify.numeric.facts import CAREFUL, QUICK, FullEvaluation, admits
from verify.numeric.givens.matrix_givens import kinds_of, repairs, speaks_of
from verify.numeric.givens.plans import MOST_WAYS, Plan, Stage, is_compound, make_plan, narrowed
from verify.numeric.process_state import precision
from verify.numeric.random_matrices import of_rank, patterned, random_matrix, tabulate
from verify.numeric.random_numbers import Interval, Style, integer_in, real_in
from verify.numeric.readable import term_of

_PLANS = 6
_TRIES = 4
_LONGEST_PERIOD, _MOST_SOLUTIONS = 5_000, 12
_LARGEST_RATIONAL = arb(10) ** 10_000
_TURNS = ((1, 2), (1, 4), (3, 2), (1, 3), (1, 6), (2, 1))
_ANGLES = (*(PI * top / bottom for top, bottom in _TURNS), PI, -PI)


@dataclass(frozen=True)
class Draw:
    """How to choose: `reach` is how far integers go from their least value, if no value is `preferred`."""

    style: Style = "simple"
    reach: int = 1
    plan: int = 0
    preferred: Point = field(default_factory=dict)


@dataclass(frozen=True)
class Region:
    """Where one variable may lie, once the earlier ones are chosen."""

    intervals: tuple[Interval, ...]
    ends: tuple[Value, ...]
    period: int = 1
    solutions: tuple[fmpq, ...] = ()  # of the givens on its remainders, which mostly repeat with that period


class Sampler:
    def __init__(self, problem: Problem, fixed: Collection[str] = ()) -> None:
        self.problem, self.fixed = problem, fixed
        self.random = Random(0)
        self.plans: dict[int, Plan] = {}
        self.regions: dict[object, Region] = {}
        self.constants = [fact for fact in problem.assumptions if not names_in(fact)]
        self.has_connectives = any(map(is_compound, (*problem.assumptions, *problem.links)))
        self.minds_ranks = speaks_of(("rank", "pinv", "sigma_min"), *problem.links)
        self.has_angles = speaks_of(("sin", "cos", "tan"), *problem.links)

    def plan(self, number: int) -> Plan:
        number %= MOST_WAYS if self.has_connectives else _PLANS if len(self.problem.variables) > 1 else 2
        if number not in self.plans:
            # A caller that sets some values itself must not be refused them for the sake of one alternative.
            is_narrowed = self.has_connectives and not self.fixed
            problem = narrowed(self.problem, number) if is_narrowed else self.problem
            self.plans[number] = make_plan(problem, Random(number), self.fixed)
        return self.plans[number]

    def draw(self, how: Draw, budget: Budget) -> Point | None:
        """A point that certainly meets every assumption, or None if this attempt came to nothing."""
        point: dict[str, Value] = {}
        if not admits(self.constants, point, budget):
            return None
        with precision(QUICK.bits):
            try:
                for stage in self.plan(how.plan):
                    budget.spend(25)
                    variable = stage.variable
                    for value in self._candidates(stage, how, FullEvaluation(QUICK, point, budget)):
                        whole = not variable.integer or (type(value) is fmpq and value.q == 1)
                        if whole and admits(stage.facts, {**point, variable.name: value}, budget):
                            point[variable.name] = value
                            break
                    else:
                        return None
            except (Undefined, Unsure):
                return None
        return {variable.name: point[variable.name] for variable in self.problem.variables}

    def _candidates(self, stage: Stage, how: Draw, at: Evaluation) -> Iterator[Value]:
        preferred = how.preferred.get(stage.variable.name)
        if stage.variable.shape:
            yield from self._matrices(stage, preferred, how, at)
        elif stage.formula is not None:
            yield from _exact_values([stage.formula], at)
        elif preferred is not None:
            yield preferred
        else:
            region = self._region(stage, at)
            for _ in range(_TRIES):
                yield from self._numbers(stage, region, how, at)

    def _numbers(self, stage: Stage, region: Region, how: Draw, at: Evaluation) -> Iterator[Value]:
        random, integer = self.random, stage.variable.integer
        earlier = [x for x in at.values.values() if not isinstance(x, fmpq_mat | Member)]
        if how.style == "level":
            yield from earlier[-1:]
            yield from _exact_values(random.sample(stage.levels, len(stage.levels)), at)
        if how.style in ("simple", "mixed") and not integer:
            roll = random.random()
            if roll < 0.15 and region.ends:
                yield random.choice(region.ends)
            elif roll < 0.3 and stage.specials:
                yield from _exact_values([random.choice(stage.specials)], at)
            elif roll < 0.4 and self.has_angles:
                yield from _exact_values([random.choice(_ANGLES)], at)
            elif roll > 0.9 and earlier:
                yield random.choice(earlier)
        if not region.intervals:
            yield from random.sample(region.ends, len(region.ends))
        elif integer:
            alone = sum(variable.integer for variable in self.problem.variables) == 1
            reach = how.reach if alone or random.random() < 0.5 else random.randint(0, min(how.reach, 6))
            value = integer_in(random.choice(region.intervals), reach, random)
            if region.solutions:
                solution = random.choice(region.solutions)
                yield from (solution + region.period * abs(value) * (1 if solution >= 0 else -1), solution)
            yield value
        else:
            yield real_in(random.choice(region.intervals), how.style, random)

    def _region(self, stage: Stage, at: Evaluation) -> Region:
        """The borders cut the line into pieces, and one point of each piece says whether it is allowed."""
        name = stage.variable.name
        key = (name, stage.facts, *(str(at.values[n]) for n in sorted(names_in(*stage.facts) - {name})))
        if key in self.regions:
            return self.regions[key]
        divisors = _divisors(stage)
        facts = [fact for fact in stage.facts if fact not in divisors]
        exact = {_nearby(x, at): x for x in _exact_values(stage.borders, at)}
        cuts = [None, *sorted(exact), None]
        pieces = [Interval(low, high) for low, high in pairwise(cuts)]

        def allowed(value: Value) -> bool:
            return admits(facts, {**at.values, name: value}, at.budget)

        ends = [x for x in exact.values() if allowed(x)]
        if stage.variable.integer:
            ends = [x for x in ends if type(x) is fmpq and x.q == 1]
            pieces = [whole for piece in pieces if (whole := _integers(piece, ends))]
            inside = [piece for piece in pieces if any(allowed(_inner(piece, k)) for k in (0, 1, 2, 30))]
        else:
            inside = [piece for piece in pieces if allowed(piece.place(fmpq(3, 7)))]
        # A fact whose borders are unknown can fail at the test points and still hold elsewhere.
        region = Region(tuple(inside or ([] if ends else pieces)), tuple(ends))
        if divisors:
            region = _with_remainders(region, stage, [d for found in divisors.values() for d in found], at)
        if len(self.regions) < 1000 and at.budget.left > 1000:
            self.regions[key] = region
        return region

    def _matrices(self, stage: Stage, preferred: Value, how: Draw, at: Evaluation) -> Iterator[fmpq_mat]:
        variable = stage.variable
        rows, columns = map(at.dimension, variable.shape or ())
        kinds = kinds_of(variable.term, stage.facts)
        for _ in range(_TRIES if preferred is None else 1):
            at.budget.spend(rows * columns * 12)
            if preferred is not None and rows <= preferred.nrows() and columns <= preferred.ncols():
                draft = patterned(tabulate(rows, columns, lambda i, j: preferred[i, j]), kinds)
            elif self.minds_ranks and how.style != "plain" and self.random.random() < 0.4:
                rank = self.random.randint(1, max(1, min(rows, columns) - 1))
                draft = of_rank(rows, columns, rank, kinds, self.random)
            else:
                draft = random_matrix(rows, columns, kinds, how.style, self.random)

            yield draft
            yield from repairs(variable.name, draft, kinds, stage.facts, at, self.random)


def _divisors(stage: Stage) -> dict[Fact, list[Term]]:
    """The givens on the remainders of an integer, each with what it divides by."""
    name, found = stage.variable.name, dict[Fact, list[Term]]()
    for fact in stage.facts if stage.variable.integer else ():
        is_integral = getattr(fact, "name", "") == "integer"
        for part in subterms(*sides(fact), under_binders=False):
            match apply("floor", part) if is_integral else part:
                case Apply("floor", (Apply("/", (top, bottom)),)) if name in top.names - bottom.names:
                    found.setdefault(fact, []).append(bottom)
    return found


def _with_remainders(region: Region, stage: Stage, divisors: list[Term], at: Evaluation) -> Region:
    """Chance would seldom meet a congruence, so one period is searched."""
    period = lcm(*(int(x.p) for x in _exact_values(divisors, at) if type(x) is fmpq and x))
    steps = range(-1, min(period + 1, _LONGEST_PERIOD))
    values = (_inner(piece, step) for step in steps for piece in region.intervals)
    met = (x for x in values if admits(stage.facts, {**at.values, stage.variable.name: x}, at.budget))
    return replace(region, period=period, solutions=tuple(islice(met, _MOST_SOLUTIONS)))


def _integers(piece: Interval, ends: list[Value]) -> Interval | None:
    low, high = piece.low, piece.high
    if low is not None and low not in ends:
        low = fmpq(low.floor() + 1)
    if high is not None and high not in ends:
        high = fmpq(high.ceil() - 1)
    return None if low is not None and high is not None and low > high else Interval(low, high)


def _inner(piece: Interval, steps: int) -> fmpq:
    """An integer of the piece, off its ends if it can be: they may be allowed for a neighbour's sake."""
    if piece.low is None:
        return fmpq(steps) if piece.high is None else piece.high - 1 - steps
    if piece.high is None:
        return piece.low + 1 + steps
    return min(piece.low + 1 + steps, max(piece.low, piece.high - 1))


def _nearby(value: Value, at: Evaluation) -> fmpq:
    if type(value) is fmpq:
        return value
    return fmpq(middle_of(at.value(value) * 10**30).round(), 10**30) if isinstance(value, Term) else value


def _exact_values(formulas: Collection[Term], at: Evaluation) -> Iterator[Value]:
    """Each formula that has a modest value here: as a rational, or else as a term without names."""
    for formula in formulas:
        try:
            value = at.value(formula)
            if type(value) is not fmpq:
                if not abs(value) < _LARGEST_RATIONAL:
                    continue
                is_modest = abs(value) < 10**60
                with precision(CAREFUL.bits):
                    value = at.at({}, CAREFUL).value(formula)
                if type(value) is not fmpq:
                    if not is_modest or any(isinstance(at.values[name], Member) for name in formula.names):
                        continue
                    known = {name: term_of(at.values[name]) for name in formula.names}
                    value = _tidy(value) or substitute(formula, known)
        except OutOfReach:
            raise
        except (Undefined, Unsure):
            continue
        yield value


def _tidy(value: Value) -> Term | None:
    """A closed form in pi and roots of rationals, as a person would write it."""
    if not isinstance(value, Form):
        return None
    summands = []
    for monomial, factor in value.terms:
        powers = [PI] if any((atom.name, exponent) == ("pi", 1) for atom, exponent in monomial) else []
        under_root = [
            atom.value for atom, exponent in monomial if type(atom.value) is fmpq and 2 * exponent == 1
        ]
        if len(powers) + len(under_root) < len(monomial):
            return None
        if under_root:
            powers.append(apply("sqrt", term_of(prod(under_root))))
        top = product([term_of(abs(fmpq(factor.p)))] * (abs(factor.p) != 1) + powers)
        summands.append((factor < 0, top if factor.q == 1 else top / int(factor.q)))
    added = [term for negative, term in summands if not negative]
    result = total(added) if added else None
    for negative, term in summands:
        if negative:
            result = -term if result is None else result - term
    return result
