"""What a paper may assume without stating it: positive parameters, and the kinds of matrix that it mentions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from verify.errors import InputError
from verify.language.fact_terms import sides_of
from verify.language.latex.together import names_of
from verify.language.problem import build_problem
from verify.language.shapes import shape
from verify.language.substitution import fresh
from verify.language.term_parts import applications, is_a
from verify.language.tree import (
    ONE,
    ZERO,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
)
from verify.scan.argument.quantities import is_equation, parts_in
from verify.scan.mending.misprints import signed
from verify.scan.translation.posing import Posed


def unspoken(posed: Posed, words: frozenset[str], unsymmetric: frozenset[str]) -> Iterator[Sequence[Given]]:
    """Papers seldom say that their parameters are positive."""
    problem = build_problem(posed.statement, posed.givens)
    numbers = [v.name for v in problem.variables if v.is_number and "_of_" not in v.name]
    terms = sides_of(problem.links)
    has_branches = applications(terms, "abs", "sqrt", "min", "max", "norm")
    numbers = [name for name in numbers if name not in signed(posed.givens)]
    if numbers and (has_branches or not is_equation(posed.statement)):
        yield [Chain((Name(name), ZERO), (">",)) for name in numbers]
    yield from _structures(posed, words, unsymmetric)


def _structures(
    posed: Posed, words: frozenset[str], unsymmetric: frozenset[str]
) -> Iterator[Sequence[Given]]:
    """The special kinds of matrix and vector that the text has mentioned, which any letter might be."""
    givens = posed.givens
    declared = [array for array in posed.arrays if array.name not in posed.formulas]
    squares = [given for given in declared if given.rows == given.columns]
    vectors = [given for given in declared if given.columns == ONE]
    symmetric = [matrix for matrix in squares if matrix.name not in unsymmetric]
    parts = parts_in(posed.statement)
    taken = names_of([posed.statement, *givens], bound=True)

    def mentioned(*some: str) -> bool:
        return not words.isdisjoint(some)

    def each(name: str, among: Sequence[MatrixDeclaration] = squares) -> list[Given]:
        return [Property(Name(matrix.name), name) for matrix in among]

    if guessed := [matrix for matrix in squares if matrix.name in posed.guessed]:
        yield [
            Definition(m.name, Name(fresh(f"{m.name}_number", taken)) * apply("I", m.rows)) for m in guessed
        ]
    if squares and mentioned("symmetr", "definite", "laplacian", "hessian", "covariance"):
        yield each("symmetric", symmetric)
    if squares and mentioned("commut"):
        yield each("diagonal", symmetric)
    if mentioned("diagonal"):
        yield from ([given] for given in each("diagonal", symmetric))
    if mentioned("involut", "reflect"):
        yield from map(list, zip(each("orthogonal"), each("symmetric"), strict=True))
    if mentioned("skew"):
        yield from ([given] for given in each("skew-symmetric"))
    if mentioned("orthogonal", "orthonormal", "unitary", "perpendicular", "permutation", "rotation"):
        # A definite one would be the identity, which explains any power or inverse.
        said = (g.term for g in givens if isinstance(g, Property) and g.name.endswith("definite"))
        definite = {term.name for term in said if isinstance(term, Name)}
        yield from ([given] for given in each("orthogonal", [m for m in squares if m.name not in definite]))
    if mentioned("orthogonal", "orthonormal", "perpendicular"):
        products = (part for part in parts if is_a(part, "*"))
        crossed = [Name(u.name).T * Name(v.name) for u, v in combinations(vectors, 2) if u.rows == v.rows]
        crossed += [p for p in products if _is_inner_product(p, givens) and p not in crossed]
        yield from ([Chain((product, ZERO), ("==",))] for product in crossed)
    for word, op in (("acute", ">"), ("entries", ">"), ("obtuse", "<")):
        pairs = ((u, v) for u, v in combinations(vectors, 2) if u.rows == v.rows and mentioned(word))
        yield from ([Chain((Name(u.name).T * Name(v.name), ZERO), (op,))] for u, v in pairs)
    if mentioned("project", "idempotent"):
        for matrix in (matrix for matrix in symmetric if Name(matrix.name) ** -1 not in parts):
            line = Name(fresh("line", taken))
            onto = Definition(matrix.name, line * line.T / (line.T * line))
            # In one dimension it would be 1, which explains any power or inverse.
            yield [MatrixDeclaration(line.name, matrix.rows, ONE), onto, Chain((matrix.rows, ONE), (">",))]
    if mentioned("unit ", "normali", "orthonormal"):
        yield from ([Chain((apply("norm", Name(vector.name)), ONE), ("==",))] for vector in vectors)


def _is_inner_product(term: Term, givens: Sequence[Given]) -> bool:
    left, right = children(term)
    if not is_a(left, "T") or left.args[0] == right:
        return False
    try:
        (link,) = build_problem(Chain((term, ZERO), ("==",)), givens).links
    except InputError:
        return False
    return isinstance(link, Relation) and shape(link.left) is None
