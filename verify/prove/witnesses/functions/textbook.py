"""Inequalities by name: each function in a goal is bounded by the theorems that speak of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import permutations

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.kernel.theorems import RULES
from verify.language.fact_terms import low_and_high, names_in, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import shape
from verify.language.term_parts import applications, op_of
from verify.language.tree import (
    ONE,
    PI,
    SCALAR_FUNCTIONS,
    ZERO,
    Apply,
    Fact,
    Number,
    Relation,
    Term,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.functions.law_steps import (
    applicable,
    as_multiple,
    first_instance,
    holds,
    spelled,
    under_way,
)
from verify.prove.witnesses.functions.surveying import Survey, is_elementary
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap

Instance = tuple[tuple[str, ...], dict[str, Term]]  # a theorem and its weaker forms, and values for its names
_FUNCTIONS = SCALAR_FUNCTIONS - {"abs"} | {"^"}
_ARITHMETIC = ("+", "-", "*", "/", "^", "neg")
_MAX_CALLS = 8
_MAX_BOUNDS = 4  # one after another
_WORK = 300


def calls_in(*terms: Term) -> list[Apply]:
    """The functions in these terms that are more than polynomials."""
    calls = applications(terms, *_FUNCTIONS, under_binders=False)
    return [call for call in calls if not shape(call) and (call.op != "^" or not _is_whole(call.args[1]))]


def _is_whole(term: Term) -> bool:
    return (value := rational_value(term)) is not None and value.denominator == 1


def by_written_form(fact: Fact, ground: Ground) -> Line | None:
    """A law may hide a sign that is plain as the term is written, as that of cos(x)^2 or of sin(y - pi/2)."""
    if not compares_numbers(fact) or fact.op == "==" or not (calls := calls_in(fact.left, fact.right)):
        return None
    if fact.right == ZERO and fact.op in ("!=", ">") and (parts := _factors(fact.left)):
        for op in dict.fromkeys((fact.op, "!=")):
            with suppress(GiveUp):
                signs = [ground.need(Relation(op, part, ZERO)) for part in parts]
                return ground.step("evident", fact, *signs)
    hidden = [call for call in calls if call.op != "^" and ground.number(call)[0] != spelled(ground, call)]
    return _from([line for call in hidden for line in ground.bounds_of(call)], fact, ground)


def _factors(term: Term) -> tuple[Term, ...]:
    match term:
        case Apply("*" | "/", parts):
            return parts
        case Apply("^", (base, exponent)) if _is_whole(exponent):
            return (base,)
    return ()


def by_one_theorem(fact: Fact, ground: Ground) -> Line | None:
    """The goal is one of the inequalities, but for a factor."""
    if not compares_numbers(fact) or fact.op in ("==", "!="):
        return None
    calls = [call for call in calls_in(fact.left, fact.right) if call.names and call.op != "sqrt"]
    ops = {call.op for call in calls}
    if not 0 < len(calls) <= 2 or (len(ops) > 1 and ops != {"^", "exp"}) or not _is_free(fact, calls):
        return None
    for line in _inequalities(calls, fact, ground):
        if found := as_multiple(fact, line, ground):
            return found
    return None


def _is_free(fact: Relation, calls: Sequence[Apply]) -> bool:
    """Whether the goal speaks of nothing but what these functions are applied to."""
    inside = {*subterms(*calls), PI}
    outside = (part for part in subterms(fact.left, fact.right) if part not in inside)
    return all(isinstance(part, Number) or op_of(part) in _ARITHMETIC for part in outside)


def by_theorems(fact: Fact, ground: Ground) -> Line | None:
    """One function after another gives way to a bound, as long as the goal seems to stay true."""
    is_wanted = ground.quest.tier == Tier.DEEP or by_theorems in ground.quest.under_way
    if not is_wanted or not compares_numbers(fact) or fact.op in ("==", "!="):
        return None
    value = ground.number(fact.left - fact.right)[0]
    calls = calls_in(fact.left, fact.right, *map(ground.atom, value.generators))
    calls = [call for call in calls if call.names][:_MAX_CALLS]
    if all(call.op == "sqrt" for call in calls):
        return None
    plain = Relation(fact.op, ground.term(value), ZERO)
    survey = Survey(plain, ground) if is_elementary(plain) else None
    if survey and not survey.allows(plain):
        return None
    with under_way(ground, by_theorems, _MAX_BOUNDS), ground.limited(Tier.STANDARD, 2 * _WORK):
        for line in _inequalities(calls, fact, ground):
            with suppress(GiveUp):
                return _through(line, fact, survey, ground)
    return None


def _through(bound: Line, fact: Relation, survey: Survey | None, ground: Ground) -> Line:
    """The gap is a multiple of the bound's, plus what it would be if the function were equal to its bound."""
    ratio, form = ground.signed(bound)
    goal, zero = ground.number(fact.left - fact.right)
    shared = [g for g in ratio.generators if goal.degree(g) and calls_in(ground.atom(g))]
    linear = [g for g in shared if ratio.degree(g) == 1 and not ratio.bottom.degree(g)]
    for generator in sorted(linear, key=lambda g: -ground.atom(g).weight):
        offset, slope = ratio.coefficients(generator)
        if not holds(ground, ground.term(slope), "!="):
            continue
        rest = goal.top.rewritten(generator, 1, -offset / slope) / goal.bottom
        multiple = form * ground.sign((goal - rest) / ratio)
        weak = fact.op[0] + "="
        if multiple.signs <= SIGNS[weak]:
            left = Relation(weak if multiple.is_strict else fact.op, ground.term(rest), ZERO)
            if not survey or survey.allows(left):
                line = ground.need(left, Tier.STANDARD if survey else Tier.QUICK, work=_WORK)
                return ground.by_form(fact, multiple + gap(line) + zero)
    raise GiveUp


def by_known_functions(fact: Fact, ground: Ground) -> Line | None:
    """From the inequalities for the functions that only the known facts have."""
    if not compares_numbers(fact) or fact.op in ("==", "!=") or not (names := names_in(fact)):
        return None
    own = calls_in(fact.left, fact.right)
    near = (side for line in ground.known if compares_numbers(line.fact) for side in sides(line.fact))
    calls = [call for call in calls_in(*near) if call.op != "sqrt" and call.names and call.names & names]
    if not (others := [call for call in calls if call not in own]):
        return None
    with ground.limited(work=_WORK):
        bounds = _inequalities([*own, *others][:_MAX_CALLS], fact, ground)
        return _from(filter(None, _undone(others, ground)), fact, ground) or _from(bounds, fact, ground)


def _undone(calls: Sequence[Apply], ground: Ground) -> Iterator[Line | None]:
    """A known inequality that has one of these functions for a side, with the inverse applied to it."""
    for fact in [line.fact for line in ground.known if compares_numbers(line.fact)]:
        ops = {call.op for call in calls if call in sides(fact)} & {"log", "exp", "^"}
        if ops and isinstance(fact, Relation) and fact.op not in ("==", "!="):
            x, y = low_and_high(fact)
            name = "exp-increasing" if "log" in ops else "log-increasing"
            yield applicable(ground, f"{name}-strict", name, x=x, y=y)


def _from(lines: Iterable[Line], fact: Fact, ground: Ground) -> Line | None:
    found, known = [*lines], {line.fact for line in ground.known}
    if not (news := [line for line in found if line.fact not in known]):
        return None
    with under_way(ground, _from):
        return ground.having(*news).prove(fact, Tier.QUICK)


def _inequalities(calls: Sequence[Apply], fact: Relation, ground: Ground) -> Iterator[Line]:
    powers = applications([*sides(fact), *calls], "^")
    for first, second in permutations(calls, 2):
        if first.op == second.op:
            yield from filter(None, [_by_order(first, second, ground)])
    yield from filter(None, _by_exponents(calls, powers, ground))
    for call in (*_combined(calls), *calls):
        for names, values in _theorems_on(call, ground):
            for link in range(len(RULES[names[0]].problem.links)):
                yield from filter(None, [first_instance(ground, names, values, link)])


def _combined(calls: Sequence[Apply]) -> Iterator[Apply]:
    """The laws take a logarithm apart, so its pieces are put together again."""
    logarithms = [call.args[0] for call in calls if call.op == "log"]
    for x in (call.args[0] for call in calls if call.op == "^" and logarithms):
        yield Apply("log", (x,))
    if len(logarithms) == 2:
        roots = {call.args[0]: call for call in calls if call.op == "sqrt"}
        for top, bottom in dict.fromkeys([(*logarithms,), (*(roots.get(x, x) for x in logarithms),)]):
            yield Apply("log", (top / bottom,))


def _by_order(low: Apply, high: Apply, ground: Ground) -> Line | None:
    """Two values of a monotone function."""
    match low.op, low.args, high.args:
        case "exp" | "log" as op, [x], [y]:
            return _increasing(ground, f"{op}-increasing", x, y)
        case "^", [x, a], [y, b] if ground.same(a, b):
            return _increasing(ground, "larger-base", x, y, a=a)
    return None


def _by_exponents(calls: Sequence[Apply], powers: Sequence[Apply], ground: Ground) -> Iterator[Line | None]:
    """Two powers of one base, which is itself one of them."""
    for x, a in (call.args for call in calls if call.op == "^"):
        others = [power.args[1] for power in powers if not shape(power) and ground.same(power.args[0], x)]
        for b in dict.fromkeys((*others, ONE)):
            for low, high in ((a, b), (b, a)) if a != b else ():
                if holds(ground, low, "<=", high):
                    yield applicable(ground, "smaller-exponent", "larger-exponent", x=x, a=low, b=high)


def _increasing(ground: Ground, name: str, x: Term, y: Term, **others: Term) -> Line | None:
    if not ground.prove(Relation("<=", x, y), Tier.STANDARD, work=_WORK / 4):
        return None
    return applicable(ground, f"{name}-strict", name, x=x, y=y, **others)


def _theorems_on(call: Apply, ground: Ground) -> Iterator[Instance]:
    match call.op, call.args:
        case "exp", [x]:
            yield from ((("exp-tangent",), {"x": argument}) for argument in (x, -x))
        case "log", [x]:
            yield ("log-tangent",), {"x": x}
            yield ("log-mean",), {"x": ground.simplified(1 / x)[0] if holds(ground, x, "<", ONE) else x}
        case "sin", [x]:
            size = -x if holds(ground, x, "<=") else x
            yield ("sin-taylor-strict", "sin-taylor"), {"x": size}
            yield ("jordan",), {"x": size}
            yield from _on_other_half_turns("sin", x)
        case "cos", [x]:
            yield ("cos-taylor",), {"x": x}
            yield from _on_other_half_turns("cos", x)
        case "^", [x, a]:
            for name in ("bernoulli", "bernoulli-concave", "power-below-exp"):
                yield (name,), {"x": x, "a": a}


def _on_other_half_turns(op: str, x: Term) -> Iterator[Instance]:
    for angle in (x - PI, x + PI, x - 2 * PI):
        yield (f"{op}-positive", f"{op}-nonnegative"), {"x": angle}
