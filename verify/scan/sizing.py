"""Shapes for a step's undeclared letters: the likeliest ones under which the step makes sense."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

from verify.errors import InputError
from verify.language.fact_terms import links_of
from verify.language.problem import build_problem
from verify.language.shapes import Shape
from verify.language.tree import (
    MATRIX_MEASURES,
    ONE,
    ZERO,
    Apply,
    Binder,
    Definition,
    Fact,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Relation,
    Statement,
    Term,
    subterms,
)
from verify.scan.letter_shapes import MATRIX, NUMBER, SCALAR, VECTOR, Choice

_MAX_TRIALS = 600
_MAX_CHECKS = 24
Shapes = frozenset[Shape]
_NONE: Shapes = frozenset()
_NUMBER: Shapes = frozenset({SCALAR})


def declarations(
    statement: Statement,
    givens: Sequence[Given],
    choices: Mapping[str, Sequence[Choice]],
    sizes: Sequence[Term],
) -> list[MatrixDeclaration]:
    """The matrices among `choices`, each with a shape made of `sizes`. If none fit, InputError says why."""
    kinds = {
        NUMBER: [SCALAR],
        VECTOR: [(size, ONE) for size in sizes],
        MATRIX: sorted(product(sizes, sizes), key=lambda shape: shape[0] != shape[1]),
    }
    options = {
        name: list(
            dict.fromkeys(
                s for choice in found for s in (kinds[choice] if isinstance(choice, str) else [choice])
            )
        )
        for name, found in choices.items()
    }
    facts: list[Fact] = []
    for given in (statement, *givens):
        if isinstance(given, Statement):
            facts += links_of(given)
        elif isinstance(given, Definition):
            facts.append(Relation("==", Name(given.name), given.term))

    def declared(shapes: Mapping[str, Shape]) -> list[MatrixDeclaration]:
        return [MatrixDeclaration(name, *shape) for name, shape in sorted(shapes.items()) if shape != SCALAR]

    errors = []
    for shapes in islice(_Search(facts, options, sizes).assignments(), _MAX_CHECKS):
        try:
            build_problem(statement, [*declared(shapes), *givens])
        except InputError as error:
            errors.append(error.cause)
        else:
            return declared(shapes)
    try:  # for the checker's own words on the likeliest shapes
        build_problem(statement, [*declared({name: found[0] for name, found in options.items()}), *givens])
    except InputError as error:
        errors.append(error.cause)
    raise InputError("no shapes fit its letters" + "".join(f" ({cause})" for cause in errors[:1]))


class _Search:
    """Backtracking over the names, pruned by the shapes that each term can still have."""

    def __init__(self, facts: list[Fact], options: Mapping[str, list[Shape]], sizes: Sequence[Term]) -> None:
        self.facts, self.options, self.trials = facts, options, 0
        self.open = {name: frozenset(found) for name, found in options.items()}
        self.any: Shapes = frozenset(product([ONE, *sizes], [ONE, *sizes])).union(*self.open.values())
        # Matrices choose first, so that it is never a small letter's wish that makes one a number.
        self.order = sorted(
            options, key=lambda name: (options[name][0] == SCALAR, not name[0].isupper(), name)
        )

    def assignments(self, done: int = 0) -> Iterator[dict[str, Shape]]:
        self.trials += 1
        if self.trials > _MAX_TRIALS or not all(map(self.fits, self.facts)):
            return
        while done < len(self.order) and len(self.options[self.order[done]]) == 1:
            done += 1
        if done == len(self.order):
            yield {name: next(iter(found)) for name, found in self.open.items()}
            return
        name = self.order[done]
        for shape in self.options[name]:
            self.open[name] = frozenset({shape})
            yield from self.assignments(done + 1)
        self.open[name] = frozenset(self.options[name])

    def fits(self, fact: Fact) -> bool:
        if isinstance(fact, Property):
            found = self.possible(fact.term)
            return SCALAR in found if fact.name in ("integer", "real") else bool(_squares(found) - _NUMBER)
        left, right = (self.any if side == ZERO else self.possible(side) for side in (fact.left, fact.right))
        return bool(left & right) if fact.op in ("==", "!=") else SCALAR in left & right

    def possible(self, term: Term, bound: frozenset[str] = frozenset()) -> Shapes:
        if isinstance(term, Name):
            return _NUMBER if term.name in bound else self.open.get(term.name, _NUMBER)
        if isinstance(term, Binder):
            body = self.possible(term.body, bound | {*term.bound})
            if not all(SCALAR in self.possible(arg, bound) for arg in term.args):
                return _NONE
            return body if term.op == "sum" else self.any if term.op == "matrix" and body else body & _NUMBER
        if not isinstance(term, Apply):
            return _NUMBER
        parts = [self.possible(arg, bound) for arg in term.args]
        if not all(parts):
            return _NONE
        match term.op, parts:
            case "+" | "-", [left, right]:
                return left & right
            case "*", [left, right]:
                return frozenset(_products(left, right))
            case "neg" | "tril" | "diagonal", [inner]:
                return inner
            case "/" | "^", [left, right]:
                return _NONE if SCALAR not in right else left if term.op == "/" else _squares(left)
            case "T", [inner]:
                keeps = "T" in self.open or "T" in bound or self.may_hold_matrix(term)
                return frozenset((columns, rows) for rows, columns in (inner if keeps else inner - _NUMBER))
            case "norm" | "frobenius" | "entry", [inner, *_]:
                return _NUMBER if inner - _NUMBER else _NONE
            case op, [inner] if op in MATRIX_MEASURES or op == "eig":
                return (
                    _NUMBER
                    if _squares(inner) - _NUMBER or (SCALAR in inner and self.may_hold_matrix(term))
                    else _NONE
                )
            case "I", _:
                return _squares(self.any) - _NUMBER
            case "ones" | "zeros" | "block" | "row", _:
                return self.any
        return _NUMBER if all(SCALAR in part for part in parts) else _NONE

    def may_hold_matrix(self, term: Apply) -> bool:
        """Whether a number here may be a product such as xᵀy, which can be transposed or traced."""
        parts = list(subterms(term.args[0]))
        return any(isinstance(part, Apply) and part.op in ("T", "block") for part in parts)


def _squares(shapes: Shapes) -> Shapes:
    return frozenset(shape for shape in shapes if shape[0] == shape[1])


def _products(left: Shapes, right: Shapes) -> Iterator[Shape]:
    for first, second in product(left, right):
        if SCALAR in (first, second):
            yield second if first == SCALAR else first
        elif first[1] == second[0]:
            yield first[0], second[1]
