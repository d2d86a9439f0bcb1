"""Performance estimation: add inequalities with weights, so that what is left of the goal is a sum of squares."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from verify.kernel.evident import Evident
from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.language.shapes import dimensions, shape
from verify.language.tree import (
    HOLDS,
    ONE,
    ZERO,
    Apply,
    Fact,
    Relation,
    Term,
    apply,
    children,
    sides,
    subterms,
)
from verify.language.unknowns import FACTS, TERMS
from verify.prove.context import Tier
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.proof import GiveUp
from verify.prove.witnesses.convergence.class_instances import STAGES, Candidate, Scene, parameters, stated
from verify.prove.witnesses.convergence.exact_weights import Decomposition, Solver
from verify.prove.witnesses.convergence.gram_forms import (
    Combination,
    GramReader,
    is_size,
    is_varying,
    surplus,
)
from verify.prove.witnesses.convergence.gram_program import Program
from verify.prove.witnesses.convergence.parameter_samples import sampled
from verify.prove.witnesses.convergence.weighted_sums import added_up, squared_line
from verify.prove.witnesses.proving import Ground

_ORDERS = ("<", "<=", ">", ">=")
_SPLITS = 3  # nested cases on the parameters, beyond those of abs, min and max
_FIRST_SAMPLES = 3
_ROUNDS = 3  # of adding a sample at which the weights fail
_MARK = "performance estimation"


def by_performance(fact: Fact, ground: Ground) -> Line | None:
    if not isinstance(fact, Relation) or _MARK in ground.quest.under_way:
        return None
    terms = (
        getattr(line.fact, "term", None) for line in ground.known if getattr(line.fact, "name", "") == HOLDS
    )
    known = {getattr(term, "op", "") for term in terms}
    if not (known & {*FACTS, "every"} or _has_unknown(fact)):
        return None
    return estimated(ground, fact)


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
    if line := attempt.by_squaring():
        return line
    if split := next(_undecided(surplus(goal), attempt.ground), None):
        return ground.cases(split, goal, partial(_in_case, splits=splits))
    return attempt.run()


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

    def __init__(self, goal: Relation, ground: Ground, splits: int) -> None:
        self.goal, self.ground, self.splits = goal, ground, splits
        relations = [line.fact for line in ground.known if isinstance(line.fact, Relation)]
        self.scene = Scene([side for fact in (goal, *relations[::-1]) for side in sides(fact)], ground)
        self.reader = GramReader(ground)
        names = frozenset().union(*(x.names for x in self.scene.vectors if not shape(x)))
        self.is_apt = is_varying(surplus(goal)) or not names.isdisjoint(surplus(goal).names)
        if self.is_apt:
            ground.learn(*list(self.scene.equations()))
            self.reader.take_coordinates(self.scene.vectors, self.scene.moduli)
            self.is_apt = is_varying(surplus(goal)) or any(self.reader.combination(surplus(goal)))

    def by_squaring(self) -> Line | None:
        """Where the smaller side is a length, and the larger is not a value such as f(x)."""
        low, high = sides(self.goal) if "<" in self.goal.op else sides(self.goal)[::-1]
        if not (_has_length(low) or _has_length(high)) or self._has_values(low) or self._has_values(high):
            return None
        if not (sign := self.ground.prove(Relation(">=", high, ZERO), Tier.STANDARD, work=300)):
            return None
        op, name = (">=", "no-smaller-power") if "=" in self.goal.op else (">", "larger-power")
        if not (squares := _inequality(settle_fact(Relation(op, high**2, low**2)), self.ground, self.splits)):
            return None
        line = self.ground.having(sign, squares).theorem(name, a=high, b=low, k=settle(ONE + ONE))
        return self.ground.step("evident", self.goal, line)

    def _has_values(self, term: Term) -> bool:
        return any(getattr(part, "op", "") == "call" for part in subterms(term))

    def _known(self) -> Iterator[Candidate]:
        for line in self.ground.known[:]:
            fact = line.fact
            if not compares_numbers(fact) or fact.op == "!=":
                continue
            if fact.op == "==":
                for weaker in (Relation(op, fact.left, fact.right) for op in ("<=", ">=")):
                    yield Candidate(weaker, partial(self.ground.step, "evident", weaker, line))
                continue
            yield Candidate(fact, partial(self.ground.need, fact))
            low, high = sides(fact) if "<" in fact.op else sides(fact)[::-1]
            if isinstance(low, Apply) and low.op == "abs":
                values = {"x": low.args[0], "b": high}
                for link in (0, 1):
                    cited = self.ground.conclusion("abs-bound", link, **values)
                    yield Candidate(cited, partial(self.ground.theorem, "abs-bound", link, **values))
            if _has_length(low) and self.ground.prove(Relation(">=", low, ZERO), Tier.QUICK):
                square = settle_fact(Relation(">=", high**2, low**2))
                yield Candidate(square, partial(squared_line, line, self.ground))

    def _of_lengths(self, forms: Sequence[Combination]) -> Iterator[Candidate]:
        """A length is not negative, and the product of two bounds an inner product."""
        for monomial in dict.fromkeys(monomial for form in forms for monomial in form):
            match self.reader.lengths_in(monomial):
                case [x]:
                    fact = Relation(">=", self.reader.basis_term(monomial[0]), ZERO)
                    yield Candidate(fact, partial(self.ground.step, "evident", fact))
                case [x, y] if shape(x) and shape(x) == shape(y):
                    for link in (0, 1):
                        cited = self.ground.conclusion("inner-product-bound", link, x=x, y=y)
                        yield Candidate(
                            cited, partial(self.ground.theorem, "inner-product-bound", link, x=x, y=y)
                        )

    def _read(self, candidates: Iterator[Candidate]) -> Iterator[tuple[Candidate, Combination]]:
        for candidate in candidates:
            self.ground.spend(0.5)
            with suppress(GiveUp):
                if compares_numbers(fact := candidate.fact) and fact.op in _ORDERS:
                    yield candidate, self.reader.combination(surplus(fact))

    def run(self) -> Line | None:
        target = self.reader.combination(surplus(self.goal))
        known = list(self._read(self._known()))
        limits = [form[()] for _, form in known if form.keys() == {()}]
        earlier = 0
        for stage in range(STAGES):
            found = [*known, *self._read(self.scene.candidates(stage))]
            found += self._read(self._of_lengths([target, *(form for _, form in found)]))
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
        return None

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

    def _vector(self, root: dict[tuple[object, ...], Ratio]) -> Term:
        parts = [self.ground.term(value) * self.reader.basis_term(element) for element, value in root.items()]
        total = settle(sum(parts[1:], parts[0]))
        return self.ground.term(self.ground.speller.matrix(total))

    def _by_cases(self, op: str, factor: Ratio) -> Line | None:
        if not self.splits:
            return None
        split = Relation(op, self.ground.term(factor), ZERO)
        return self.ground.cases(split, self.goal, partial(_in_case, splits=self.splits - 1))


def _has_length(term: Term) -> bool:
    """Whether a length is a factor of it, to the first power."""
    if isinstance(term, Apply) and term.op in ("*", "/"):
        return any(map(_has_length, term.args))
    return is_size(term)


def _failure(found: Decomposition, program: Program) -> tuple[int, Ratio] | None:
    """A sample at which a weight is negative, and that weight."""
    for weight in found.not_negative:
        if (negative := program.at_samples(weight) < -1e-9).any():
            return int(negative.argmax()), weight
    return None
