"""Derivatives and Taylor polynomials are checked against SymPy's own, and enclosures in mpmath.iv."""

from __future__ import annotations

import re

from verify.kernel.calculus_steps import DIGITS
from verify.kernel.derivatives import derivative
from verify.kernel.limit_steps import TAYLOR
from verify.kernel.normal_form import whole_exponent
from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.printer import show
from verify.language.shapes import shape
from verify.language.tree import (
    PI,
    Apply,
    Binder,
    Name,
    Relation,
    Term,
    apply,
    children,
    map_children,
    number,
    subterms,
)
from verify.report.standalone.mpmath_terms import MpmathSpelling
from verify.report.standalone.python_text import assigned, called
from verify.report.standalone.tidying import tidied
from verify.report.standalone.workbench import Workbench, witness_names, witness_term

_ARITHMETIC = ("+", "-", "*", "/", "^", "neg")
_SMOOTH = ("sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
_NOT_OF_INTERVALS = ("min", "max", "floor", "ceil", "delta", "binomial")  # mpmath.iv does not enclose these


def slope(line: Line, bench: Workbench) -> None:
    _derivative(line, bench, 1)


def curvature(line: Line, bench: Workbench) -> None:
    _derivative(line, bench, 2)


def _derivative(line: Line, bench: Workbench, order: int) -> None:
    """The last part of the step gives the sign of the derivative."""
    [variable], stated = witness_names(line), sides(line.discharges[-1].fact)[0]
    function = in_sympys_functions(witness_term(line, "function"))
    _agree(apply("sp.diff", function, *[variable] * order), in_sympys_functions(stated), bench)


def _agree(left: Term, right: Term, bench: Workbench) -> None:
    bench.pending.append(f"{called('assert sp.simplify', [bench.code(left - right)])} == 0")


def _is_formula(*terms: Term) -> bool:
    """Whether SymPy sees all of each, and so can differentiate it."""
    ops = (*_ARITHMETIC, *_SMOOTH, "pi", "diff")
    return all(getattr(part, "op", "pi") in ops and not shape(part) for part in subterms(*terms))


def differentiated(line: Line, bench: Workbench) -> None:
    if isinstance(fact := line.fact, Relation) and _is_formula(*sides(fact)):
        _agree(in_sympys_functions(fact.left), in_sympys_functions(fact.right), bench)


def antiderivative(line: Line, bench: Workbench) -> None:
    """Another step compares this slope with the integrand."""
    [variable], function = witness_names(line), witness_term(line, "function")
    if _is_formula(function) and (stated := derivative(function, variable.name)):
        _agree(apply("sp.diff", in_sympys_functions(function), variable), in_sympys_functions(stated), bench)


def in_sympys_functions(term: Term) -> Term:
    match term:
        case Apply(op, (inner,)) if op in _SMOOTH:
            return apply(f"sp.{op}", in_sympys_functions(inner))
        case Apply("^", (base, exponent)) if whole_exponent(exponent) is None and not shape(base):
            return apply("sp.Pow", in_sympys_functions(base), in_sympys_functions(exponent))
        case Apply(op) if op in _ARITHMETIC:
            return map_children(term, in_sympys_functions)
        case Binder("diff", (name,), body, (order, point)):
            found = apply("sp.diff", in_sympys_functions(body), Name(name), order)
            return (
                found
                if point == Name(name)
                else apply("sp.Subs", found, Name(name), in_sympys_functions(point))
            )
    return term


def expansions(line: Line, bench: Workbench) -> None:
    """The polynomials of those among the facts `near` that are Taylor's formula."""
    near = line.witness.get("near", [])
    assert isinstance(near, list)
    for fact in near:
        match fact:
            case Relation("==", Apply(op, (inner,)), Apply("+", (polynomial, Apply("*", (rest, _))))):
                order = children(rest)[1]
                bench.same(apply("taylor", apply(f"sp.{op}"), TAYLOR[op][0], order, inner), polynomial)


def enclosure(line: Line, bench: Workbench) -> None:
    fact = line.fact
    assert isinstance(fact, Relation)
    gap = tidied(fact.right - fact.left if "<" in fact.op else fact.left - fact.right)
    if fact.op == "==" or any(getattr(part, "op", "") in _NOT_OF_INTERVALS for part in subterms(gap)):
        return
    spell, names = MpmathSpelling(bench.identifiers, ()), tuple(sorted(gap.names))
    function = spell.function(names, _for_intervals(gap**2 if fact.op == "!=" else gap))
    lows, highs = (line.witness.get(key, {}) for key in ("lows", "highs"))
    assert isinstance(lows, dict) and isinstance(highs, dict)
    box = [f"mp.mpf([{spell(lows[name])}, {spell(highs[name])}])" for name in names]
    arguments = [function.replace("lambda :", "lambda:"), *box, *["or_zero=True"] * (fact.op in ("<=", ">="))]
    bench.spell.calls.add("is_positive")
    digits = show(witness_term(line, "digits", number(DIGITS)))
    bench.pending.append(assigned("iv.dps", str(int(digits) + 10)))
    bench.pending.append(re.sub(r"\bmp\.", "iv.", called("assert is_positive", arguments)))


def _for_intervals(term: Term) -> Term:
    """In the few functions that mpmath.iv has."""
    match term := map_children(term, _for_intervals):
        case Apply("sinh", (x,)):
            return (apply("exp", x) - apply("exp", -x)) / 2
        case Apply("cosh", (x,)):
            return (apply("exp", x) + apply("exp", -x)) / 2
        case Apply("tanh", (x,)):
            return 1 - 2 / (apply("exp", 2 * x) + 1)
        case Apply("atan", (x,)):
            return apply("atan2", x, 1)
        case Apply("asin", (x,)):
            return 2 * apply("atan2", x, 1 + apply("sqrt", 1 - x**2))
        case Apply("acos", (x,)):
            return PI / 2 - _for_intervals(apply("asin", x))
    return term
