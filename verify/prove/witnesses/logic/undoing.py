"""Givens that algebra cannot use as they stand: a sum is worked out, a root squared, a power's logarithm taken."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, put
from verify.language.definedness import is_infinite
from verify.language.fact_terms import names_in, sides
from verify.language.shapes import shape
from verify.language.term_parts import applications, op_of
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Relation,
    Term,
    Unknown,
    apply,
    children,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import linear_parts
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.entries.closing_sums import closing_step
from verify.prove.witnesses.entries.working_out import Worker, with_values
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.logic.contradicting import is_plain
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap, plain
from verify.prove.witnesses.tending.limit_goals import evaluated_limit, in_each_case

_WORK = 2_000
_MAX_DEPTH = 4
_MOST_ROUNDS = 3


def by_undoing(fact: Fact, ground: Ground) -> Line | None:
    if ground.quest.depth > _MAX_DEPTH or not compares_numbers(fact) or not is_plain(fact):
        return None
    related = [
        line
        for line in ground.known
        if compares_numbers(line.fact) and line.kind != "theorem"
        if fact == ABSURD or names_in(line.fact) & names_in(fact)
    ]
    for applies, way in _WAYS:
        if any(map(applies, related)):
            lines = [line for line in ground.known if compares_numbers(line.fact) and applies(line)]
            with suppress(GiveUp), under_way(ground, by_undoing, _MOST_ROUNDS):
                rest = ground.afresh(line for line in ground.known if line not in lines)
                work = min(_WORK, ground.quest.work / 2)
                return in_each_case(fact, ground, partial(way, fact, lines, rest), work)
    return None


def _again(fact: Fact, ground: Ground) -> Line:
    """It is still the same goal, so the methods that are kept for the outermost one may have it."""
    ground.quest.depth -= 1
    try:
        return ground.need(fact)
    finally:
        ground.quest.depth += 1


def _has_formula(line: Line) -> bool:
    """A sum, a product or a limit, or a function of a matrix that is written out."""
    parts = subterms(*sides(line.fact))
    is_stated = line.kind in ("given", "assume") and not is_plain(line.fact)
    return is_stated and not any(isinstance(p, MatrixName | Unknown) for p in parts)


def _worked_out(fact: Fact, lines: list[Line], rest: Ground) -> Line:
    worker, found = Worker(rest, closing_step), []
    for line in lines:
        parts = subterms(*sides(line.fact), under_binders=False)
        wholes = (part for part in parts if isinstance(part, Binder) and is_infinite(part))
        limits = [evaluated_limit(whole, rest) for whole in wholes if not shape(whole)]
        worked, equations = worker.worked_fact(with_values(line.fact, limits))
        if not is_plain(worked):
            raise GiveUp
        found.append(rest.equals(worked, line, *limits, *equations))
    return _again(fact, rest.having(*found))


def _varying(op: str, fact: Fact) -> list[Apply]:
    return [part for part in applications(sides(fact), op) if part.names]


def _equates(op: str, line: Line) -> bool:
    return (
        is_equation(line) and line.kind != "theorem" and is_plain(line.fact) and bool(_varying(op, line.fact))
    )


def _squared(fact: Fact, lines: list[Line], rest: Ground) -> Line:
    """From sqrt(u) == t, to t >= 0 and t^2 == u. A goal that has the root is better off with its value."""
    found = []
    for line in lines:
        root = _varying("sqrt", line.fact)[-1]
        if root in subterms(*sides(fact)):
            raise GiveUp
        solved = _solved_for(root, line, rest)
        [radicand], value = children(root), sides(solved.fact)[1]
        sign = rest.step("evident", Relation(">=", root, ZERO))
        square = rest.theorem("sqrt-square", x=radicand)
        found.append(rest.equals(Relation(">=", value, ZERO), sign, solved))
        found.append(rest.equals(Relation("==", value**2, radicand), square, solved))
    return _again(fact, rest.having(*found))


def _solved_for(atom: Term, line: Line, ground: Ground) -> Line:
    (left, right), [generator] = sides(line.fact), ground.speller.number(atom).generators
    if not (parts := linear_parts(ground.speller.number(left - right), generator)):
        raise GiveUp
    slope, value = parts
    if atom in subterms(ground.term(value)):
        raise GiveUp
    ground.nonzero(ground.term(slope))
    return ground.by_form(Relation("==", atom, ground.term(value)), plain(slope**-1) * gap(line))


def _is_exponential(term: Term) -> bool:
    """A product, of which one factor has a name in its exponent."""
    match term:
        case Apply("^" | "exp", (*_, exponent)):
            return bool(exponent.names)
        case Apply("*" | "/", factors):
            return any(map(_is_exponential, factors))
    return False


def _equates_powers(line: Line) -> bool:
    if not (is_equation(line) and line.kind in ("given", "assume") and is_plain(line.fact)):
        return False
    return any(map(_is_exponential, sides(line.fact)))


def _by_logarithms(fact: Fact, lines: list[Line], rest: Ground) -> Line:
    """Each equation gives one exponent in terms of logarithms, and that is put into the others and the goal."""
    logarithms = (apply("log", side) for line in lines for side in sides(line.fact))
    for logarithm in logarithms:  # the laws of each depend on the others that have been met
        rest.number(logarithm)
    values: list[Line] = []
    for line in lines:
        values.append(_exponent(rest.equals(_substituted(line.fact, values), line, *values), rest))
    goal = _substituted(fact, values)
    if goal == fact:
        raise GiveUp
    others = [line for line in rest.known if compares_numbers(line.fact)]
    restated = [rest.equals(_substituted(line.fact, values), line, *values) for line in others]
    return rest.equals(fact, _again(goal, rest.having(*restated)), *values)


def _substituted(fact: Fact, values: list[Line]) -> Fact:
    for line in values:
        name, value = sides(line.fact)
        assert isinstance(name, Name)
        fact = put(fact, {name.name: value})
    return fact


def _exponent(line: Line, ground: Ground) -> Line:
    left, right = (apply("log", side) for side in sides(line.fact))
    same = ground.equals(Relation("==", left, right), line)
    value, zero = ground.number(left - right)
    linear = ground.by_form(Relation("==", ground.term(value), ZERO), gap(same) - zero)
    for atom in map(ground.atom, reversed(value.generators)):
        if isinstance(atom, Name):
            with suppress(GiveUp):
                return _solved_for(atom, linear, ground)
    raise GiveUp


def _by_exponentials(fact: Fact, lines: list[Line], rest: Ground) -> Line:
    """Two numbers with one logarithm are equal. Or else each given is solved for what is under a logarithm."""
    if _varying("log", fact) or op_of(fact) == "!=":
        raise GiveUp
    with suppress(GiveUp):
        return _from_logarithms(fact, lines, rest.having())
    found = []
    for line in lines:
        logarithm = max(_varying("log", line.fact), key=lambda part: part.weight)
        solved = _solved_for(logarithm, line, rest)
        value, simplified = rest.simplified(apply("exp", sides(solved.fact)[1]))
        undone = _undone(children(logarithm)[0], rest)
        raised = rest.equals(Relation("==", apply("exp", logarithm), value), simplified, solved)
        found.append(rest.equals(Relation("==", children(logarithm)[0], value), raised, undone))
    return _again(fact, rest.having(*found))


def _from_logarithms(fact: Fact, lines: list[Line], ground: Ground) -> Line:
    if op_of(fact) != "==":
        raise GiveUp
    undone = [_undone(side, ground) for side in sides(fact)]
    left, right = (apply("log", side) for side in sides(fact))
    for side in (left, right, *(side for line in lines for side in sides(line.fact))):
        ground.number(side)
    same = ground.having(*lines).need(Relation("==", left, right), Tier.QUICK)
    raised = ground.equals(Relation("==", apply("exp", left), apply("exp", right)), same)
    return ground.equals(fact, raised, *undone)


def _undone(x: Term, ground: Ground) -> Line:
    with ground.limited(Tier.STANDARD):
        law = ground.theorem("exp-log", a=ONE, x=x)
    unscaled = ground.by_form(Relation("==", ONE * apply("log", x), apply("log", x)))
    itself = ground.by_form(Relation("==", x**ONE, x))
    return ground.equals(Relation("==", apply("exp", apply("log", x)), x), law, unscaled, itself)


_WAYS: tuple[tuple[Callable[[Line], bool], Callable[[Fact, list[Line], Ground], Line]], ...] = (
    (_has_formula, _worked_out),
    (partial(_equates, "sqrt"), _squared),
    (_equates_powers, _by_logarithms),
    (partial(_equates, "log"), _by_exponentials),
)
