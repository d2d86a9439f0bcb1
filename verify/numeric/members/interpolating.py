"""Points whose functions and sets are interpolation data. The solver only proposes: each point is checked exactly."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from random import Random

from flint import fmpq, fmpq_mat

from verify.language.fact_terms import as_fact, as_term, names_in
from verify.language.problem import Problem
from verify.language.shapes import tidy
from verify.language.term_parts import is_a
from verify.language.tree import (
    INFINITY,
    ONE,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Number,
    Term,
    Unknown,
    apply,
    children,
    number,
)
from verify.numeric.arithmetic import NOUGHT, UNIT, OutOfReach, Undefined, Unsure, Value
from verify.numeric.evaluate import Budget, Evaluation, Point
from verify.numeric.facts import QUICK, admits
from verify.numeric.members.defining_rules import rules_of
from verify.numeric.members.estimation import Estimation, start_of
from verify.numeric.members.gram_rounding import Rounding, WorstCase
from verify.numeric.members.interpolants import Curvature, Hull, Interpolant, Lowest, Planes
from verify.numeric.members.member_evaluation import MemberEvaluation
from verify.numeric.members.outcome_spaces import Space
from verify.numeric.members.process_values import Process, World
from verify.numeric.members.processes import with_processes
from verify.numeric.readable import term_of

_ONE_POINT = 200_000
_PROGRAMS = 16
_ROUNDINGS, _CHECKS = 3, 12  # for one program, and in all
_SOME_CURVATURE = fmpq(16)  # of a function that need only be differentiable


class Interpolator:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.checks = problem, 0
        unknowns = [variable.unknown for variable in problem.variables if variable.unknown]
        self.shaped = [u for u in unknowns if u.kind in ("function", "set")]
        self.runs = [u for u in unknowns if u.kind == "sequence" and tidy(u.size) != ONE]
        self.columns = [variable for variable in problem.variables if variable.shape]
        shapes = {(tidy(u.size), ONE) for u in self.shaped + self.runs} | {v.shape for v in self.columns}
        self.size = tidy(self.shaped[0].size) if self.shaped else ONE
        is_plain = isinstance(self.size, Name | Number) and not any("random" in u.kind for u in unknowns)
        self.applies = is_plain and self.size != ONE and shapes == {(self.size, ONE)}
        vectors = {u.name for u in self.shaped + self.runs} | {variable.name for variable in self.columns}
        self.numeric = replace(
            problem,
            variables=tuple(v for v in problem.variables if v.name not in vectors),
            assumptions=tuple(fact for fact in problem.assumptions if not names_in(fact) & vectors),
        )
        facts = tuple(as_term(fact) for fact in problem.assumptions if names_in(fact) & vectors)
        sequences = tuple(u.name for u in unknowns if u.kind == "sequence")
        self.order, rules = rules_of(facts if self.applies else (), sequences)
        equations = (rule for rule in reversed(rules) if rule.op == "==" and rule.name in vectors)
        self.rules = {rule.name: rule for rule in equations}
        self.givens = [*map(self._strengthened, problem.assumptions)]
        sources = [rule.source for rule in self.rules.values()]
        self.open = [as_term(f) for f in self.givens if names_in(f) & vectors and as_term(f) not in sources]

    def _strengthened(self, fact: Fact) -> Fact:
        """A bound on gradients at infinitely many points follows from a Lipschitz constant."""
        match as_term(fact):
            case Binder("all" | "every" as op, (name,), Apply("<=", (left, bound)), ends):
                if is_a(left, "^") and left.args[1] == number(2):
                    left, bound = left.args[0], apply("sqrt", bound)
                is_natural = op == "all" and isinstance(ends[0], Number) and ends[0].value >= 0
                is_endless = op == "every" or (is_natural and ends[1] == INFINITY)
                function = self._sloped(left, Name(name), is_natural)
                if function and is_endless and name not in bound.names:
                    return as_fact(apply("lipschitz", function, bound))
        return fact

    def _sloped(self, length: Term, index: Name, is_natural: bool) -> Term | None:
        """The function of which this is the length of a subgradient, at every value of the index."""
        match length:
            case Apply("norm", (Apply("grad", (function, MatrixName())),)):
                return function
            case Apply("norm", (Apply("grad", (function, Apply("value", (_, own)))),)) if is_natural:
                return function if own == index else None
            case Apply("norm", (Apply("value", (Unknown(name), own)),)) if is_natural and own == index:
                rule = self.rules.get(name)
                if rule and rule.low == number(-rule.offset) and not rule.reads_the_start:
                    is_slope = is_a(rule.value, "grad")
                    return children(rule.value)[0] if is_slope else None
        return None

    def points(self, samples: Iterable[Point]) -> Iterator[Point]:
        """Each certainly meets the givens, and seems to refute the claim. The samples have the parameters."""
        names = [variable.name for variable in self.numeric.variables if not variable.unknown]
        distinct = dict.fromkeys(tuple(sample[name] for name in names) for sample in samples)
        links = [*map(as_term, self.problem.links)]
        variants = range(4 if any(not isinstance(x, Apply) or x.op == "==" for x in links) else 1)
        tasks = ((values, link, variant) for values in distinct for link in links for variant in variants)
        for seed, (values, link, variant) in enumerate(islice(tasks, _PROGRAMS)):
            if self.checks == _CHECKS:
                return
            with suppress(Undefined, Unsure, OverflowError):
                at = MemberEvaluation(QUICK, dict(zip(names, values, strict=True)), Budget(_ONE_POINT))
                if (numbers := with_processes(self.numeric, at, UNIT, Random(seed))) is not None:
                    yield from self._points_at(at.at(numbers), link, variant)

    def _curvature(self, unknown: Unknown, at: Evaluation) -> Curvature:
        """The class that is given; or a part of it, where that class has no interpolation theorem here."""
        given: dict[str, list[Value]] = {}
        for fact in self.open:
            match fact:
                case Apply(op, (subject, *rest)) if subject == unknown:
                    if not all(x.names <= at.values.keys() and type(at.value(x)) is fmpq for x in rest):
                        raise OutOfReach("the parameter of a class is not a rational")
                    given.setdefault(op, []).extend([*map(at.value, rest)] or [NOUGHT])
        if unknown.kind == "set":
            return Curvature()
        is_convex = bool(given.keys() & {"convex", "strongly convex", "lipschitz"})
        least = max(given.get("strongly convex", [NOUGHT]))
        is_smooth = "differentiable" in given or not is_convex
        most: Value = min(given.get("smooth", []), default=least + _SOME_CURVATURE if is_smooth else None)
        found = Curvature(least if is_convex else -most, most, min(given.get("lipschitz", []), default=None))
        if not found.has_theorem:
            raise OutOfReach("the class has no interpolation theorem")
        return found

    def _points_at(self, at: Evaluation, link: Term, variant: int) -> Iterator[Point]:
        model = Estimation(at, {u.name: self._curvature(u, at) for u in self.shaped}, self.rules)
        for fact in (fact for fact in self.open if not isinstance(fact, Binder)):
            model.assume(fact, {})
        excess = model.excess(link, {}, variant)
        for fact in (fact for fact in self.open if isinstance(fact, Binder)):
            model.assume(fact, {})

        def program() -> WorstCase:
            model.solve()
            return WorstCase([model.solved(excess), *model.conditions()], model.ties())

        if not (case := program()).is_promising:
            return
        # Most claims do not change under a shift, and read best with a minimiser or a first point at 0.
        data = [datum for own in model.data.values() for datum in own]
        origin = next((datum for datum in data if isinstance(datum, Lowest)), None)
        for pinned in (origin or data[0])[::2] if data else ():
            images = model.images
            model.equations.append(pinned)
            if (shifted := program()).is_promising and shifted.margin > case.margin / 4:
                case = shifted
            else:
                model.equations.pop()
                model.images = images
        has_planes = any(curvature.most is None for curvature in model.classes.values())
        roundings = [*islice(case.roundings(), _ROUNDINGS)]
        for is_coarse in (True, False) if has_planes else (False,):
            for rounding in roundings:
                unit = 10 * rounding.unit if is_coarse else None
                if self.checks < _CHECKS and (point := self._point(model, rounding, unit)):
                    self.checks += 1
                    if admits(self.givens, point, Budget(_ONE_POINT), MemberEvaluation):
                        yield point

    def _point(self, model: Estimation, rounding: Rounding, unit: int | None) -> Point | None:
        """With a unit, the constants of planes are rounded to multiples of its inverse."""
        at = model.at
        least = at.dimension(self.size)
        size = rounding.size = least if isinstance(self.size, Number) else max(least, rounding.size)
        world = World(dict(at.values), Space(), frozenset(map(as_term, self.givens)))
        world.point |= {name: fmpq(size) for name in self.size.names}

        def column(name: str, index: int) -> fmpq_mat:
            form = model.free.get((name, index))
            return fmpq_mat(size, 1, [0] * size if form is None else [*rounding.vector(model.solved(form))])

        world.point |= {variable.name: column(variable.name, 0) for variable in self.columns}
        for unknown in self.shaped:
            curvature = model.classes[unknown.name]
            data = [*map(rounding.datum, model.solved_data(unknown.name))]
            nil = rounding.vector(model.images[0] * 0)
            kind = Hull if unknown.kind == "set" else Planes if curvature.most is None else Interpolant
            member = kind(curvature, tuple(data or [Lowest(nil, nil, NOUGHT)]))
            member = member.rounded(unit) if unit and isinstance(member, Planes) else member
            world.point[unknown.name] = member
            if not member.is_certified:
                return None
        processes = {name: replace(x, world=world) for name, x in at.values.items() if isinstance(x, Process)}
        for run in self.runs:
            rule = self.rules.get(run.name)
            chosen = [index + 1 for name, index in model.free if name == run.name]
            length = start_of(rule, at) if rule else max(chosen, default=1)
            head = [[column(run.name, index)] for index in range(length)]
            tail = rule.value if rule else term_of(head[-1][0])
            processes[run.name] = Process(run, world, head=head, tail=tail, rule=rule, start=length)
        world.processes = {name: processes[name] for name in self.order}
        world.point |= processes
        return world.point
