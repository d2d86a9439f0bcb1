"""The checker, for calculus and for the words that are names where the givens make them so."""

from __future__ import annotations

from verify.language.checker import Checker, integer_uses
from verify.language.derived_terms import NORMS, OF_MATRICES, WORDS
from verify.language.input_limits import rational_value
from verify.language.orders import one_sided_limit
from verify.language.printer import show
from verify.language.shapes import describe, dimensions, is_square, shape
from verify.language.tree import ONE, SIDES, Apply, Binder, Term, apply, children, number


class WordChecker(Checker):
    def build(self, term: Term) -> Term:
        match term:
            case Binder("diff" | "gradient"):
                return self._derivative(term)
            case Binder("limit", _, _, (Apply(side),)) if side in SIDES:
                return one_sided_limit(self, term)
            case Binder("integral", bound, _, ends):
                args = tuple(map(self.end, ends))
                return Binder("integral", bound, self._over_reals(term), args)
            case Apply("row of", (inner, index)):
                matrix = self.matrix(inner, "[…]")
                return self._unit(dimensions(matrix)[0], index).T * matrix
            case Apply("column of", (inner, index)):
                matrix = self.matrix(inner, "[…]")
                return matrix * self._unit(dimensions(matrix)[1], index)
            case Apply(op, (inner,)) if op in NORMS:
                matrix = self.matrix(inner, "norm")
                if dimensions(matrix)[0] == ONE != dimensions(matrix)[1]:
                    cause = "is a row, whose norm as a vector is not its induced one: transpose it"
                    raise self.fail(f"{show(inner)} {cause}", term)
                return apply(op, matrix)
            case Apply("sqrt", (inner,)):
                return self._root(self.term(inner), term)
        return super().build(term)

    def _unit(self, size: Term, index: Term) -> Term:
        return apply("unit", size, self.number(index))

    def _root(self, inner: Term, place: Term) -> Term:
        if not is_square(inner):
            raise self.fail(f"only a square matrix has a root; this is {describe(inner)}", place)
        return apply("root" if shape(inner) else "sqrt", inner)

    def power(self, base: Term, exponent: Term, place: Term) -> Term:
        value = rational_value(exponent)
        if not (shape(base) and value and value.denominator == 2):
            return super().power(base, exponent, place)
        root = self._root(base, place)
        return root if value.numerator == 1 else root ** number(value.numerator)

    def word(self, name: str, args: list[Term], place: Term) -> Term:
        """`name(args)`, for one of WORDS."""
        if len(args) != WORDS[name]:
            count = "one argument" if WORDS[name] == 1 else "two arguments"
            raise self.fail(f"{name} takes {count}, not {len(args)}", place)
        if name in OF_MATRICES:
            matrices = [self.matrix(arg, name) for arg in args]
            if name == "hadamard" and shape(matrices[0]) != shape(matrices[1]):
                shapes = " and ".join(map(describe, matrices))
                raise self.fail(f"hadamard needs one shape, not {shapes}", place)
            return apply(name, *matrices)
        match name, args:
            case "inv", [inner]:
                return self.power(self.term(inner), number(-1), place)
            case "sigma_max", [inner]:
                return apply("norm", self.matrix(inner, name))
            case "cond", [inner]:
                matrix = self.matrix(inner, name)
                if is_square(matrix) and shape(matrix) != (ONE, ONE):
                    return apply("norm", matrix) * apply("norm", matrix**-1)
                return apply("norm", matrix) / apply("sigma_min", matrix)
            case "unit", [size, index]:
                return self._unit(self.size(size), index)
            case "mod", [_, _]:
                top, bottom = map(self.number, args)
                return top - bottom * apply("floor", top / bottom)
        return apply(name, *map(self.number, args))

    def _over_reals(self, term: Binder) -> Term:
        """The body of a binder whose name varies continuously."""
        [name] = term.bound
        with self.binding(name):
            body = self.sized(self.term(term.body), term)
        if name in integer_uses(body):
            raise self.fail(f"{name} is used as an integer, so it cannot vary continuously", term)
        return body

    def _derivative(self, term: Binder) -> Term:
        [name], point = term.bound, self.term(term.args[-1])
        is_bound = name in self.bound
        if name in self.definitions and not is_bound:
            raise self.fail(f"{name} is an abbreviation, so nothing can be differentiated by it", term)
        if is_bound or name not in self.matrices:
            if shape(point):
                raise self.fail(f"{name} is a number, and the point is {describe(point)}", term)
            body = self._over_reals(term)
            if term.op == "gradient" and shape(body):
                raise self.fail(f"a gradient is of a number; this is {describe(body)}", term)
            return Binder("diff", term.bound, body, (term.args[0] if term.op == "diff" else ONE, point))
        if term.op == "diff":
            raise self.fail(f"{name} is a matrix: write gradient(…, {name})", term)
        matrix = self.matrices[name]
        if dimensions(point) != children(matrix) and shape(point) != shape(matrix):
            raise self.fail(f"{name} is {describe(matrix)}, and the point is {describe(point)}", term)
        return Binder("gradient", term.bound, self.number(term.body), (point,))
