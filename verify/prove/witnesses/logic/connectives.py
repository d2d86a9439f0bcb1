"""Showing a fact with `and`, `or` or `=>`, and using one. A truth table checks each move."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.settled_terms import DEFINED, defined
from verify.language.definedness import can_be_undefined
from verify.language.fact_terms import (
    as_fact,
    as_term,
    denial,
    is_joined,
    joined,
    names_in,
    operands,
    sides,
)
from verify.language.term_parts import applications
from verify.language.tree import HOLDS, Binder, Fact, Name, Property
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.quantifying import instance, with_domain
from verify.prove.witnesses.logic.contradicting import case_of, contradiction, quick_contradiction
from verify.prove.witnesses.proving import Finder, Ground


def connective(fact: Fact) -> Binder | None:
    return whole if isinstance(fact, Property) and is_joined(whole := as_term(fact)) else None


def _follows(fact: Fact, ground: Ground, *uses: Line) -> Line:
    return next((line for line in uses if line.fact == fact), None) or ground.step("tautology", fact, *uses)


def _opposite(fact: Fact) -> Fact:
    """Its denial, moved inwards."""
    if not (whole := connective(fact)):
        return denial(fact)
    first, second = operands(whole)
    if second == ABSURD and whole.op == "=>":
        return first
    left = first if whole.op == "=>" else _opposite(first)
    return as_fact(joined("or" if whole.op == "and" else "and", as_term(left), as_term(_opposite(second))))


def _take(line: Line, ground: Ground) -> None:
    """Learn it; of an `and`, each part, with what makes that part defined."""
    ground.learn(line)
    if (whole := connective(line.fact)) and whole.op == "and":
        first, second = (_follows(part, ground, line) for part in operands(whole))
        _take(first, ground)
        _reach(whole, first, ground)
        _take(second, ground)


def _reach(whole: Binder, reached: Line, ground: Ground) -> None:
    if can_be_undefined(whole.body) and (is_defined := ground.lookup(defined(whole))):
        line = ground.step("domain", defined(whole.body), is_defined, reached)
        ground.learn(line, *with_domain(line, ground))


def _split(split: Fact, fact: Fact, ground: Ground, if_true: Finder, if_false: Finder) -> Line:
    """By cases, in each of which the fact or its denial has been taken apart."""

    def in_case(goal: Fact, inner: Ground) -> Line | None:
        case = case_of(inner)
        _take(_follows(split if case.fact == split else _opposite(split), inner, case), inner)
        return (if_true if case.fact == split else if_false)(goal, inner)

    return ground.cases(split, fact, in_case)


def _in_case(fact: Fact, ground: Ground) -> Line | None:
    """A goal in a case that may be empty."""
    is_hopeless = fact == ABSURD
    line = quick_contradiction(ground)
    if not (line or is_hopeless) and (shown := ground.prove(fact, work=ground.quest.work / 2)):
        return shown
    line = line or by_alternatives(ABSURD, ground) or contradiction(ground)
    return line and (line if is_hopeless else ground.step("absurd", fact, line))


def by_operands(fact: Fact, ground: Ground) -> Line | None:
    """Also that a fact with a connective is defined."""
    if not (isinstance(fact, Property) and is_joined(whole := fact.term)):
        return None
    if fact.name == DEFINED:
        return ground.step("defined", fact, by=_where_reached)
    first, second = operands(whole)
    if whole.op == "and":
        left = ground.need(first)
        return _follows(fact, ground, left, ground.having(left).need(second))
    for part in _alternatives(fact):
        if line := ground.prove(part, Tier.QUICK):
            return _follows(fact, ground, line)
    if ground.quest.tier < Tier.DEEP:
        return None

    def at_once(goal: Fact, inner: Ground) -> Line:
        return _follows(goal, inner, case_of(inner))

    def by_second(goal: Fact, inner: Ground) -> Line | None:
        line = _last_alternative(second, inner)
        return line and _follows(goal, inner, line)

    return _split(first, fact, ground, *((at_once, by_second) if whole.op == "or" else (by_second, at_once)))


def _where_reached(fact: Fact, ground: Ground) -> Line | None:
    case = case_of(ground)
    _take(_follows(_plainly(case.fact), ground, case), ground)
    return ground.prove(fact) or _in_case(fact, ground)


def _plainly(fact: Fact) -> Fact:
    whole = connective(fact)
    is_denial = whole and whole.op == "=>" and operands(whole)[1] == ABSURD
    return _opposite(operands(whole)[0]) if whole and is_denial else fact


def _last_alternative(fact: Fact, ground: Ground) -> Line | None:
    """With all the others denied. Often the denials together are what cannot be."""
    if connective(fact):
        return _in_case(fact, ground)

    def by_denial(refute: Callable[[Ground], Line | None]) -> Line | None:
        def refuted(goal: Fact, inner: Ground) -> Line | None:
            return (found := refute(inner)) and inner.step("absurd", goal, found)

        with suppress(GiveUp), ground.limited(work=ground.quest.work / 2):
            return _split(fact, fact, ground, lambda _, inner: case_of(inner), refuted)
        return None

    return (
        ground.prove(fact, Tier.QUICK)
        or by_denial(quick_contradiction)
        or ground.prove(fact, work=ground.quest.work / 3)
        or by_denial(partial(_in_case, ABSURD))
    )


def _alternatives(fact: Fact) -> Iterator[Fact]:
    """Facts of which each is enough."""
    if (whole := connective(fact)) and whole.op != "and":
        first, second = operands(whole)
        yield from _alternatives(first) if whole.op == "or" else ()
        yield from _alternatives(second) if second != ABSURD else ()
    else:
        yield fact


def by_alternatives(fact: Fact, ground: Ground) -> Line | None:
    """By cases, on an `or` or a `=>` that is known, and of which it is not yet known which way it holds."""
    compound = [line for line in ground.known if getattr(line.fact, "name", "") == HOLDS]
    if not compound or (getattr(fact, "name", "") == DEFINED and not can_be_undefined(sides(fact)[0])):
        return None
    known = {line.fact for line in ground.known}
    for line in compound:
        whole = connective(line.fact)
        if whole and whole.op == "and" and not known.issuperset(operands(whole)):
            inner = ground.having()
            _take(line, inner)
            return inner.prove(fact)
        if whole and whole.op != "and" and _is_open(line.fact, whole, known):
            return ground.prove(fact, Tier.QUICK) or _through(line, whole, fact, ground)
    fresh = [line for line in _instances(compound, fact, ground) if line.fact not in known]
    return ground.having(*fresh).prove(fact) if fresh else None


def _is_open(fact: Fact, whole: Binder, known: set[Fact]) -> bool:
    first, second = operands(whole)
    enough = first if whole.op == "or" else _opposite(first)
    return second not in known and enough not in known and enough != fact


def _through(line: Line, whole: Binder, fact: Fact, ground: Ground) -> Line:
    first, second = operands(whole)

    def reached(goal: Fact, inner: Ground) -> Line | None:
        guard = case_of(inner)
        _reach(whole, guard, inner)
        _take(_follows(second, inner, line, guard), inner)
        return _in_case(goal, inner)

    return _split(first, fact, ground, *((_in_case, reached) if whole.op == "or" else (reached, _in_case)))


def _instances(lines: list[Line], fact: Fact, ground: Ground) -> Iterator[Line]:
    """Of a connective under `for all`: at the goal's own names, and where the goal looks at an unknown."""
    for line in lines:
        if (whole := quantifier(line.fact)) and is_joined(whole.body) and ground.quest.depth <= 2:
            values = applications(sides(fact), "value", "call", "entry", under_binders=False)
            places = [value.args[1] for value in values]
            for value in dict.fromkeys(places or map(Name, sorted(names_in(fact)))):
                with suppress(GiveUp), ground.limited(Tier.QUICK):
                    yield instance(line, value, ground)
