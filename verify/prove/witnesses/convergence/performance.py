"""Performance estimation: add inequalities with weights, so that what is left of the goal is a sum of squares."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from verify.kernel.evident import Evident
from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.tree import HOLDS, ONE, ZERO, Apply, Fact, Relation, Term, apply, children, subterms
from verify.language.unknowns import FACTS, TERMS
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.class_instances import STAGES, Candidate, Scene, parameters, stated
from verify.prove.witnesses.convergence.exact_weights import Decomposition, Solver
from verify.prove.witnesses.convergence.gram_forms import (
    Combination,
    Factor,
    GramReader,
    is_size,
    is_varying,
    ordered,
    surplus,
)
from verify.prove.witnesses.convergence.gram_program import Program, gram_places
from verify.prove.witnesses.convergence.length_bounds import (
    as_coordinates,
    has_length,
    known_inequalities,
    of_lengths,
    of_operators,
    perturbations,
    radii,
    triangle,
)
from verify.prove.witnesses.convergence.parameter_samples import sampled
from verify.prove.witnesses.convergence.weighted_sums import added_up, squared_line
from verify.prove.witnesses.proving import Ground

_ORDERS = ("<", "<=", ">", ">=")
_SPLITS = 3  # nested cases on the parameters, beyond those of abs, min and max
_FIRST_SAMPLES = 3
_ROUNDS = 3  # of adding a sample at which the weights fail
_MOST_FACTORS = 8  # instances that are handed to the search for products
_PRODUCT_WORK = 600
_MARK = "performance estimation"


def by_performance(fact: Fact, ground: Ground) -> Line | None:
    if not isinstance(fact, Relation) or _MARK in ground.quest.under_way:
        return None
    terms = (
        getattr(line.fact, "term", None) for line in ground.known if getattr(line.fact, "name", "") == HOLDS
    )
    known = {getattr(term, "op", "") for term in terms}
    if not (known & {*FACTS, "every"} or _has_unknown(fact) or _bounds_iterate(fact)):
        return None
    return estimated(ground, fact)


def _bounds_iterate(fact: Relation) -> bool:
    low = ordered(fact)[0]
    return is_size(low) and any(getattr(part, "kind", "") == "sequence" for part in subterms(low))


def _has_unknown(fact: Fact) -> bool:
    return any(getattr(part, "op", "") in TERMS for part in subterms(*sides(fact), under_binders=False))


def estimated(ground: Ground, goal: Fact, extra: Sequence[Line] = ()) -> Line | None:
    """The goal, from the classes of its functions, the known inequalities and the `extra` lines.

    It is an inequality, or an equation of numbers or of vectors. Sums and expectations count as opaque values.
    """
    goal = settle_fact(goal)
    if not isinstance(goal, Relation) or goal.op == "!=":
        return None
    ground.quest.under_way.append(_MARK)
    try:
        if goal.op == "==":
            return _equation(goal, ground.having(*extra))
        return _inequality(goal, ground.having(*extra), _SPLITS) if compares_numbers(goal) else None
    except GiveUp:
        return None
    finally:
        ground.quest.under_way.remove(_MARK)


def _equation(goal: Relation, ground: Ground) -> Line | None:
    if dimensions(goal.left)[1] != ONE or not (shape(goal.left) or is_varying(goal.left - goal.right)):
        return None
    ground.learn(*list(Scene(sides(goal), ground).equations()))
    if line := ground.same(goal.left, goal.right):
        return line
    if not shape(goal.left):
        bounds = [_inequality(Relation(op, goal.left, goal.right), ground, _SPLITS) for op in ("<=", ">=")]
        if bounds[0] and bounds[1]:
            return ground.step("evident", goal, bounds[0], bounds[1])
    nought = settle_fact(Relation("<=", apply("norm", goal.left - goal.right) ** 2, ZERO))
    if not (line := _inequality(nought, ground, _SPLITS)):
        return None
    return ground.having(line).theorem("no-distance", x=goal.left, y=goal.right)


def _inequality(goal: Fact, ground: Ground, splits: int) -> Line | None:
    assert isinstance(goal, Relation)
    attempt = Attempt(goal, ground.having(), splits)
    if not attempt.is_apt:
        return None
    if line := attempt.by_squaring() or attempt.by_triangle():
        return line
    if split := next(_undecided(surplus(goal), attempt.ground), None):
        return ground.cases(split, goal, partial(_in_case, splits=splits))
    with suppress(GiveUp):
        if line := attempt.run():
            return line
    if attempt.has_coordinates:  # the points may serve in the weights, as in the slope of a chord
        with suppress(GiveUp):
            if line := Attempt(goal, ground.having(), splits, with_coordinates=False).run():
                return line
    return None if attempt.is_linear else attempt.by_products()


def _in_case(goal: Fact, ground: Ground, splits: int) -> Line | None:
    if contradiction := ground.prove(ABSURD, Tier.QUICK):
        return ground.step("absurd", goal, contradiction)
    return _inequality(goal, ground, splits)


def _undecided(term: Term, ground: Ground) -> Iterator[Relation]:
    """The cases of abs, min and max, the innermost first."""
    if not isinstance(term, Apply) or term.op in (*TERMS, "norm", "scalar"):
        return
    if term.op == "^" and is_size(term.args[0]) and term.args[1] == settle(ONE + ONE):
        return
    for child in children(term):
        yield from _undecided(child, ground)
    if term.op in ("abs", "min", "max"):
        left, right = (*term.args, ZERO)[:2]
        if not any(ground.prove(Relation(op, left, right), Tier.QUICK) for op in (">=", "<=")):
            yield Relation(">=", left, right)


class Attempt:
    """At one inequality, in a place of its own."""

    def __init__(self, goal: Relation, ground: Ground, splits: int, *, with_coordinates: bool = True) -> None:
        self.goal, self.ground, self.splits = goal, ground, splits
        relations = [line.fact for line in ground.known if isinstance(line.fact, Relation)]
        self.scene = Scene([side for fact in (goal, *relations[::-1]) for side in sides(fact)], ground)
        self.reader = GramReader(ground)
        self.is_linear = False  # whether the goal has been read as linear in values and inner products
        numbers = [x for x in self.scene.vectors if not shape(x)]
        self.has_coordinates = with_coordinates and bool(numbers)
        if self.has_coordinates:
            self.reader.take_coordinates(numbers, self.scene.moduli)
        generators = ground.speller.number(settle(surplus(goal))).generators
        self.is_apt = is_varying(surplus(goal)) or any(map(self.reader.varies, generators))
        if self.is_apt:
            ground.learn(*list(self.scene.equations()))

    def by_squaring(self) -> Line | None:
        """Where the smaller side is a length, and the larger is not a value such as f(x)."""
        low, high = ordered(self.goal)
        if not (has_length(low) or has_length(high)) or _calls(low, high):
            return None
        if not (sign := self.ground.prove(Relation(">=", high, ZERO), Tier.STANDARD, work=300)):
            return None
        op, name = (">=", "no-smaller-power") if "=" in self.goal.op else (">", "larger-power")
        if not (squares := _inequality(settle_fact(Relation(op, high**2, low**2)), self.ground, self.splits)):
            return None
        line = self.ground.having(sign, squares).theorem(name, a=high, b=low, k=settle(ONE + ONE))
        return self.ground.step("evident", self.goal, line)

    def by_triangle(self) -> Line | None:
        """The length of an inexact step is at most that of the exact one, and of the error."""
        (low, high), ground = ordered(self.goal), self.ground
        if not (self.splits and isinstance(low, Apply) and low.op == "norm" and is_size(low)):
            return None
        for error, factor, size in perturbations(low.args[0], high, ground):
            with suppress(GiveUp):
                rest, split = triangle(low.args[0], error, factor, ground)
                bound = ground.simplified(high - apply("abs", factor) * size)[0]
                exact = settle_fact(Relation("<=", apply("norm", rest), bound))
                if has_length(bound) and (line := _inequality(exact, ground, self.splits - 1)):
                    return Attempt(self.goal, ground.having(split, line), 0).run()
        return None

    def by_products(self) -> Line | None:
        """A goal that is not linear is left to the other finders, with the plainest instances at hand."""
        wanted = set(self.ground.number(surplus(self.goal))[0].generators)
        lines = []
        for candidate in self.scene.candidates(0):
            calls = (self.ground.number(call)[0] for call in _calls(*sides(candidate.fact)))
            if (values := {g for call in calls for g in call.generators}) and values <= wanted:
                lines.append(candidate.line())
        if not 0 < len(lines) <= _MOST_FACTORS:
            return None
        for line in lines[:]:
            for part in subterms(*sides(line.fact), under_binders=False):
                match part:
                    case Apply("scalar", (Apply("*", (Apply("T", (x,)), y)),)) if self.ground.matrix(x)[
                        0
                    ].words:
                        lines.append(self.ground.theorem("inner-product-bound", x=x, y=y))
        return self.ground.having(*lines).prove(self.goal, Tier.STANDARD, work=_PRODUCT_WORK)

    def _of_gaps(self) -> Iterator[Candidate]:
        """By convexity, f(x) - f(xs) is at most the slope times the distance. Here both sides are squared."""
        ground = self.ground
        for least, f in self.scene.minimisers:
            gradients = [
                (use.args[1], use) for use in self.scene.uses if (use.op, use.args[0]) == ("grad", f)
            ]
            for x, slope in (*gradients, *self.scene.slopes(f)):
                distance = apply("norm", x - least)
                bounds = (radius for y, radius, _ in radii(ground) if ground.same(apply("norm", y), distance))
                for bound in (distance, *bounds):
                    low = apply("call", f, x) - apply("call", f, least)
                    high = bound * apply("norm", slope)
                    square = settle_fact(Relation(">=", high**2, low**2))
                    yield Candidate(square, partial(self._squared, low, high))

    def _squared(self, low: Term, high: Term) -> Line:
        sign, line = (
            _inequality(settle_fact(Relation(">=", *ends)), self.ground, 0)
            for ends in ((low, ZERO), (high, low))
        )
        if not (sign and line):
            raise GiveUp
        return squared_line(line, self.ground.having(sign))

    def _read(self, candidates: Iterator[Candidate]) -> Iterator[tuple[Candidate, Combination]]:
        for candidate in candidates:
            self.ground.spend(0.5)
            with suppress(GiveUp):
                if compares_numbers(fact := candidate.fact) and fact.op in _ORDERS:
                    yield candidate, self.reader.combination(surplus(fact))

    def run(self) -> Line | None:
        target = self.reader.combination(surplus(self.goal))
        entries = gram_places([target])
        self.is_linear = all(len(monomial) < 2 or monomial in entries for monomial in target)
        self.is_linear &= not any(map(is_varying, self._factors_of_steps()))
        # Other finders restate a goal, and would have the same programs solved again.
        facts = frozenset(line.fact for line in self.ground.known)
        key = self.reader.spelled(target), facts, self.splits, self.has_coordinates, self.ground.quest.tier
        if key in self.ground.quest.dead_ends:
            return None
        if not (line := self._by_stages(target)):
            self.ground.quest.dead_ends.add(key)
        return line

    def _by_stages(self, target: Combination) -> Line | None:
        known = list(self._read(known_inequalities(self.ground)))
        squares = (monomial for monomial in target if len(monomial) == 2 and monomial[0][0] == "atom")
        if any(_calls(self.reader.basis_term(monomial[0])) for monomial in squares):
            self.is_linear = False
            known += self._read(self._of_gaps())
        limits = [form[()] for _, form in known if form.keys() == {()}]
        earlier = 0
        for stage in range(STAGES):
            found = [*known, *self._read(self.scene.candidates(stage))]
            found += self._read(of_lengths([target, *(form for _, form in found)], self.reader))
            if stage == STAGES - 1:
                found += self._read(of_operators([target, *(form for _, form in found)], self.reader))
                found += as_coordinates([target, *(form for _, form in found)], self.reader)
            distinct = {frozenset(form.items()): (one, form) for one, form in found[::-1] if any(form)}
            found = list(distinct.values())[::-1]
            if stage and len(found) == earlier:
                continue
            earlier = len(found)
            program = self._program([target, *(form for _, form in found)], limits)
            if not program.count:
                return self._if_empty()
            with suppress(GiveUp):
                if line := self._by_program(program, [candidate for candidate, _ in found]):
                    return line
        for _, smooth in stated(self.ground, "smooth") if self.scene.minimisers else ():
            if (value := self.ground.number(smooth)[0]) and not self._is_nonzero(value):
                return self._by_cases("==", value)  # a gradient step divides by it
        return None

    def _factors_of_steps(self) -> Iterator[Term]:
        for point in filter(shape, self.scene.vectors):
            for value in self.ground.matrix(point)[0].words.values():
                yield from map(self.ground.atom, value.generators)

    def _program(self, forms: list[Combination], limits: list[Ratio]) -> Program:
        generators = {g for form in forms for value in form.values() for g in value.generators}
        rules = self.ground.rewriter.number_rules
        squares = {g: rules[g].value for g in generators if g in rules and rules[g].degree == 2}
        signed = [g for g in generators if -1 not in Evident(()).signs(self.ground.atom(g))]
        samples, count = sampled(generators, [*limits, *map(Ratio.generator, signed)], squares)
        self.ground.spend(3)
        return Program(forms, samples, count, self.ground.spend)

    def _if_empty(self) -> Line | None:
        """No sample was found: the case is empty, or the parameters are pinched together."""
        if contradiction := self.ground.prove(ABSURD, Tier.STANDARD, work=300):
            return self.ground.step("absurd", self.goal, contradiction)
        for f, smooth in stated(self.ground, "smooth"):
            for modulus in parameters(self.ground, "strongly convex", f):
                if not self._is_nonzero(width := self.ground.number(smooth - modulus)[0]):
                    return self._by_cases("==", width)
        return None

    def _is_nonzero(self, value: Ratio) -> bool:
        return 0 not in self.ground.sign(value).signs

    def _by_program(self, program: Program, candidates: list[Candidate]) -> Line | None:
        samples = list(range(min(program.count, _FIRST_SAMPLES if program.samples else 1)))
        partial_answer = None
        for _ in range(_ROUNDS):
            if (support := program.least_support(samples)) is None:
                return None
            if not (found := self._solved(program, support, samples)):
                break
            if (failure := _failure(found, program)) is None:
                return self._concluded(found, candidates)
            partial_answer = partial_answer or found
            samples = [failure[0], *samples]
        if not partial_answer and (support := program.least_support(samples[:1])) is not None:
            partial_answer = self._solved(program, support, samples[:1])
        if not partial_answer:
            return None
        if (failure := _failure(partial_answer, program)) is None:
            return self._concluded(partial_answer, candidates)
        # The weights are right in a part of the range, whose edge is where a factor changes its sign.
        values = (
            (factor, program.at_samples(factor)) for factor, power in failure[1].factors[1] if power % 2
        )
        edge = next((factor for factor, at in values if at.min() < 0 < at.max()), None)
        return self._by_cases(">=", edge) if edge else None

    def _solved(self, program: Program, support: list[int], samples: list[int]) -> Decomposition | None:
        return Solver(program, support, samples, self.reader.reduced, self._is_nonzero).solve()

    def _concluded(self, found: Decomposition, candidates: list[Candidate]) -> Line | None:
        for factor in dict.fromkeys(
            part for value in found.coefficients for part, _ in value.bottom.factors[1]
        ):
            nonzero = Relation("!=", self.ground.term(factor), ZERO)
            if not self._is_nonzero(factor):
                if not (line := self.ground.prove(nonzero, Tier.STANDARD, work=100)):
                    return self._by_cases("==", factor)
                self.ground.learn(line)
        lines = [(weight, candidates[place - 1].line()) for place, weight in found.weights.items()]
        squares = [(weight, self._vector(root)) for weight, root in found.squares]
        return added_up(self.goal, lines, squares, self.ground)

    def _vector(self, root: dict[Factor, Ratio]) -> Term:
        parts = [self.ground.term(value) * self.reader.basis_term(element) for element, value in root.items()]
        total = settle(sum(parts[1:], parts[0]))
        return self.ground.term(self.ground.speller.matrix(total))

    def _by_cases(self, op: str, factor: Ratio) -> Line | None:
        if not self.splits:
            return None
        split = Relation(op, self.ground.term(factor), ZERO)
        return self.ground.cases(split, self.goal, partial(_in_case, splits=self.splits - 1))


def _calls(*terms: Term) -> list[Term]:
    return [part for part in subterms(*terms, under_binders=False) if getattr(part, "op", "") == "call"]


def _failure(found: Decomposition, program: Program) -> tuple[int, Ratio] | None:
    """A sample at which a weight is negative, and that weight."""
    for weight in found.not_negative:
        if (negative := program.at_samples(weight) < -1e-9).any():
            return int(negative.argmax()), weight
    return None
