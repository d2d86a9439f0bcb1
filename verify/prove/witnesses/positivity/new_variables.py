"""Other terms put for the names, in a goal and in what is known: powers of roots, or 0."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from math import lcm

from flint import fmpq_mat

from verify.kernel.evident import SIGNS
from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle_fact
from verify.language.fact_terms import low_and_high, map_sides, names_in, sides
from verify.language.input_limits import rational_value
from verify.language.substitution import replace
from verify.language.term_parts import applications, is_a
from verify.language.tree import ZERO, Apply, Fact, Name, Relation, Term, apply, number, product, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import GENERATORS, fraction
from verify.prove.witnesses.piecewise import known_case
from verify.prove.witnesses.proving import Finder, Ground
from verify.prove.witnesses.signed_forms import added, constant, gap, written

_MAX_INDEX = 4
_WORK_FOR_A_ROOT = 100

Solver = Callable[[Fact, Sequence[Term], Sequence[Line], Ground], Line]  # given variables, and known lines


def _with(fact: Fact, equations: Mapping[Term, Line]) -> Fact:
    values = {term: sides(line.fact)[1] for term, line in equations.items()}
    return settle_fact(map_sides(fact, lambda side: replace(side, values)))


def _restated(line: Line, equations: Mapping[Term, Line], ground: Ground) -> Line:
    return ground.equals(_with(line.fact, equations), line, *_needed(line.fact, equations))


def _needed(fact: Fact, equations: Mapping[Term, Line]) -> list[Line]:
    return [equations[part] for part in subterms(*sides(fact)) if part in equations]


def weak_names(ground: Ground) -> list[Term]:
    """The names that are known not to be negative, and may be 0."""
    found: dict[Term, bool] = {}
    for fact in (line.fact for line in ground.known):
        if isinstance(fact, Relation) and fact.op in (">=", "<=", ">", "<"):
            low, high = low_and_high(fact)
            if isinstance(high, Name) and low == ZERO:
                found[high] = found.get(high, True) and "=" in fact.op
    return [name for name, is_weak in found.items() if is_weak]


def by_vanishing(
    fact: Fact, names: Sequence[Term], ground: Ground, where_zero: Finder, where_positive: Finder
) -> Line:
    """By cases on which of these names is the first to be 0, if any is."""
    name, positive = names[0], Relation(">", names[0], ZERO)

    def in_either(goal: Fact, inner: Ground) -> Line | None:
        if positive in inner.assumed:
            if len(names) == 1:
                return where_positive(goal, inner)
            return by_vanishing(goal, names[1:], inner, where_zero, where_positive)
        bounds = [line for line in inner.known if {*sides(line.fact)} == {name, ZERO}]
        zero = {name: inner.step("evident", Relation("==", name, ZERO), *bounds)}
        known = [_restated(line, zero, inner) for line in inner.known if compares_numbers(line.fact)]
        if contradiction := next(filter(None, (_contradiction(line, inner) for line in known)), None):
            return inner.step("absurd", goal, contradiction)
        rest = inner.afresh(line for line in known if {*sides(line.fact)} != {ZERO})
        line = where_zero(_with(goal, zero), rest)
        return line and inner.equals(goal, line, zero[name])

    return ground.cases(positive, fact, in_either)


def _contradiction(line: Line, ground: Ground) -> Line | None:
    """If the sides differ by a constant of the wrong sign."""
    left, right = sides(line.fact)
    if (value := ground.speller.number(left - right).constant) is None:
        return None
    forms = (gap(line) - constant(value), constant(value) - gap(line))
    return next((ground.by_form(ABSURD, form) for form in forms if form.signs == SIGNS[">"]), None)


def by_pieces(fact: Fact, piecewise: Apply, ground: Ground, solve: Callable[[Fact, Ground], Line]) -> Line:
    """By cases, with its value in each put for an abs, a min or a max."""
    x, y = (*piecewise.args, ZERO)[:2]
    split = Relation("<=" if piecewise.op == "min" else ">=", x, y)

    def in_either(goal: Fact, inner: Ground) -> Line:
        if contradiction := inner.prove(ABSURD, Tier.QUICK):
            return inner.step("absurd", goal, contradiction)
        if not (value := next(known_case(piecewise, inner), None)):
            raise GiveUp
        return inner.equals(goal, solve(_with(goal, {piecewise: value}), inner), value)

    if next(known_case(piecewise, ground), None):
        return in_either(fact, ground)
    return ground.cases(split, fact, in_either)


def by_roots_of_forms(
    fact: Fact, names: Sequence[Term], lines: Sequence[Line], ground: Ground, solve: Solver
) -> Line:
    """Square roots of as many linear forms as there are names become the variables, as sqrt(b + c - a) may."""
    generators = [ground.speller.number(name).generators[0] for name in names]
    forms = {}
    for part in applications(sides(fact), "sqrt"):
        form = ground.speller.number(part.args[0])
        if form.bottom == 1 and form.num.total_degree() == 1 and len(form.num) > 1:
            forms[part] = form
    slopes = [[form.num.derivative(g)(*[0] * GENERATORS) for g in generators] for form in forms.values()]
    if len(forms) != len(names) or not fmpq_mat(slopes).det():
        raise GiveUp
    squares = [ground.theorem("sqrt-square", x=root.args[0]) for root in forms]
    equations: dict[Term, Line] = {root: ground.step("evident", Relation("==", root, root)) for root in forms}
    for name, row in zip(names, fmpq_mat(slopes).inv().tolist(), strict=True):
        zero = -added(
            constant(fraction(weight)) * gap(line) for weight, line in zip(row, squares, strict=True)
        )
        value = ground.speller.number(name) - ground.speller.number(written(zero, ground.term)[0])
        equations[name] = ground.by_form(Relation("==", name, ground.term(value)), zero)
    signs = [_sign_of(root, ground, Tier.STANDARD) for root in forms]
    known = [_restated(line, equations, ground) for line in lines]
    line = solve(_with(fact, equations), list(forms), [*signs, *known], ground.afresh([*lines, *signs]))
    return ground.equals(fact, line, *_needed(fact, equations))


def by_roots_of_names(
    fact: Fact, names: Sequence[Term], lines: Sequence[Line], ground: Ground, solve: Solver
) -> Line:
    """Roots of products of names are products of the names' roots, which become the variables."""
    parts = subterms(*sides(fact), *(side for line in lines for side in sides(line.fact)))
    roots = {part: powers for part in parts if (powers := _powers_in_root(part, ground))}
    index = lcm(*(power.denominator for powers in roots.values() for power in powers.values()))
    if index == 1 and len(applications(sides(fact), "sqrt")) > 2:
        index = 2  # so that sqrt(a + b) can be compared with sqrt(a) + sqrt(b)
    if not 1 < index <= _MAX_INDEX:
        raise GiveUp
    new = {x: apply("sqrt", x) if index == 2 else x ** number(Fraction(1, index)) for x in names}
    # The constraints would only get in the way of the laws of powers.
    bare = ground.afresh(_sign_of(name, ground) for name in names)
    values = {x: new[x] ** index for x in names}
    for root, powers in roots.items():
        values[root] = product(
            new[x] if e * index == 1 else new[x] ** int(e * index) for x, e in powers.items()
        )
    equations = {
        old: bare.need(Relation("==", old, value), work=_WORK_FOR_A_ROOT) for old, value in values.items()
    }
    signs = [bare.prove(Relation(">", x, ZERO)) or bare.need(Relation(">=", x, ZERO)) for x in new.values()]
    known = [_restated(line, equations, ground) for line in lines if not _is_sign(line.fact)]
    inner = ground.afresh([*bare.known, *signs])
    line = solve(_with(fact, equations), list(new.values()), [*signs, *known], inner)
    return ground.equals(fact, line, *_needed(fact, equations))


def _is_sign(fact: Fact) -> bool:
    return {*sides(fact)} == {ZERO, *map(Name, names_in(fact))}


def _sign_of(term: Term, ground: Ground, tier: Tier = Tier.QUICK) -> Line:
    strict = ground.prove(Relation(">", term, ZERO), tier, work=_WORK_FOR_A_ROOT)
    return strict or ground.need(Relation(">=", term, ZERO), Tier.QUICK)


def _powers_in_root(term: Term, ground: Ground) -> dict[Term, Fraction] | None:
    """Of the names, if the term is a root of a product of their powers."""
    if not (is_a(term, "sqrt", "^") and term.names):
        return None
    exponent = rational_value(term.args[1]) if term.op == "^" else Fraction(1, 2)
    if not exponent or exponent.denominator == 1:
        return None
    scale, factors = ground.speller.number(term.args[0]).factors
    powers = {ground.term(factor): power * exponent for factor, power in factors}
    return powers if scale == 1 and all(isinstance(name, Name) for name in powers) else None
