"""What a refuted step may have left unsaid, as givens in the plain language, the likeliest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, permutations

import sympy

from verify.language.fact_terms import names_in, terms_of
from verify.language.input_limits import ARITHMETIC
from verify.language.printer import show
from verify.language.problem import Problem, Variable
from verify.language.term_parts import op_of
from verify.language.tree import ONE, Apply, MatrixName, Name, Number, Relation, Term, subterms

Solved = Sequence[tuple[str, str]]  # a letter, and a value of it

_MOST_LETTERS, _MOST_SUBTERMS = 6, 16
_LARGEST_SOLVED, _HIGHEST_POWER = 150, 4  # nodes of a step, and exponents in it, that are multiplied out
_PROPERTIES = ("positive semidefinite", "orthogonal", "diagonal", "skew-symmetric")


def conditions(problem: Problem, solved: Solved) -> Iterator[str]:
    """Inequalities, which a fair share of all points meet."""
    numbers = _numbers(problem)
    reals = [v.name for v in numbers if not v.integer]
    integers = [v.name for v in numbers if v.integer]
    yield from (f"{name} > 0" for name in reals)
    yield from (f"{name} >= {least}" for least in range(5) for name in integers)
    for name, root in solved:
        yield from (f"{name} <= {root}", f"{name} >= {root}")
    for form in ("0 < {} < 1", "{} >= 1", "{} <= 1", "{} < 0"):
        yield from map(form.format, reals)
    for form in ("{} <= {}", "{} <= 1/{}", "{} <= 2/{}"):
        yield from (form.format(*pair) for pair in permutations(reals, 2))
    yield from (f"{low} <= {high}" for low, high in permutations(integers, 2))
    sides = terms_of(problem.statement)
    parts = [part for part in subterms(*sides, under_binders=False) if _may_have_a_sign(part)]
    for part in sorted(set(parts) - set(sides), key=lambda part: (part.weight, show(part)))[:_MOST_SUBTERMS]:
        yield f"{show(part)} >= 0"
        if op_of(part) in ("-", "*"):
            yield f"{show(part)} <= 0"


def structures(problem: Problem, solved: Solved) -> Iterator[tuple[str, ...]]:
    """Properties, classes and equations, which a point must be made to meet. Some come in twos."""
    used = _in_the_step(problem)
    squares = [v.name for v in used if v.shape and v.shape[0] == v.shape[1] != ONE]
    columns = [v for v in used if v.shape and v.shape[0] != v.shape[1] == ONE]
    reals = [v.name for v in _numbers(problem) if not v.integer]
    for function in (v.name for v in used if v.unknown and v.unknown.kind == "function"):
        yield (f"{function} convex",)
        for word in ("smooth", "strongly convex", "lipschitz"):
            yield from ((f"{function} {word}({name})",) for name in reals)
        yield from ((f"{function} convex", f"{function} smooth({name})") for name in reals)
    random = [v.name for v in used if v.unknown and v.unknown.kind == "random"]
    yield from ((f"{a}, {b} independent",) for a, b in combinations(random, 2))
    yield from ((f"{matrix} symmetric",) for matrix in squares)
    yield from ((f"{a} symmetric", f"{b} symmetric") for a, b in combinations(squares, 2))
    yield from ((f"{a}*{b} == {b}*{a}",) for a, b in combinations(squares, 2))
    yield from ((f"{u.name}^T*{v.name} == 0",) for u, v in combinations(columns, 2))
    yield from ((f"{matrix} {name}",) for name in _PROPERTIES[:2] for matrix in squares)
    if op_of(problem.links[0]) == "==":
        yield from ((f"{name} == {root}",) for name, root in solved if root != "0")
    yield from ((f"{matrix} {name}",) for name in _PROPERTIES[2:] for matrix in squares)
    yield from ((f"norm({vector.name}) == 1",) for vector in columns)


def _in_the_step(problem: Problem) -> list[Variable]:
    names = names_in(*problem.links)
    return [variable for variable in problem.variables if variable.name in names]


def _numbers(problem: Problem) -> list[Variable]:
    """The step's own first: a constant such as L may stand only in the givens."""
    ordered = dict.fromkeys([*_in_the_step(problem), *problem.variables])
    return [variable for variable in ordered if variable.is_number][:_MOST_LETTERS]


def _may_have_a_sign(term: Term) -> bool:
    return isinstance(term, Apply) and bool(term.names) and term.op not in ("neg", "T", "norm", "abs", "sqrt")


def roots_of(problem: Problem) -> Iterator[tuple[str, str]]:
    """For each factor of the sides' difference, a letter and the value of it at which the factor is 0."""
    link = problem.links[0]
    if not isinstance(link, Relation) or link.left.weight + link.right.weight > _LARGEST_SOLVED:
        return
    letters = {variable.name for variable in problem.variables}
    difference = link.left - link.right
    for formula in dict.fromkeys(_rational(difference, opens_norms) for opens_norms in (False, True)):
        for factor in _factors(formula):
            roots = []
            for symbol in factor.free_symbols:
                if symbol.name in letters and sympy.degree(factor, symbol) == 1:
                    slope, rest = sympy.Poly(factor, symbol).all_coeffs()
                    roots.append((symbol.name, str(sympy.factor(-rest / slope)).replace("**", "^")))
            # x_k_plus_1 before x_k, and t <= 1/L before L <= 1/t.
            roots.sort(key=lambda root: (root[1].count("/"), -len(root[0]), root[0].swapcase()))
            yield from roots[:2]


def _factors(formula: sympy.Expr) -> list[sympy.Expr]:
    """Those of its numerator, the simplest first."""
    numerator = sympy.expand(sympy.numer(sympy.together(formula)))
    if not numerator.free_symbols or numerator.has(sympy.zoo, sympy.nan):
        return []
    factors = [factor for factor, _ in sympy.factor_list(numerator)[1]]
    return sorted(factors, key=lambda factor: (len(factor.free_symbols), sympy.count_ops(factor)))


def _rational(term: Term, opens_norms: bool) -> sympy.Expr:
    """The term as a rational function, with each matrix taken for a number. It only suggests candidates."""
    part = partial(_rational, opens_norms=opens_norms)
    match term:
        case Number(value):
            return sympy.Rational(value.numerator, value.denominator)
        case Name(name) | MatrixName(name):
            return sympy.Symbol(name)
        case Apply("I"):
            return sympy.Integer(1)
        case Apply("T" | "scalar", (inner,)):
            return part(inner)
        case Apply("neg", (inner,)):
            return -part(inner)
        case Apply("^", (Apply("norm", (inner,)), Number(power))) if opens_norms and power == 2:
            return part(inner) ** 2
        case Apply("^", (base, Number(power))) if power.denominator == 1 and power <= _HIGHEST_POWER:
            return part(base) ** int(power)
        case Apply(op, (left, right)) if op in ARITHMETIC:
            return ARITHMETIC[op](part(left), part(right))
    return sympy.Symbol(f"({show(term)})")
