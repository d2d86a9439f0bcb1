"""Scalar terms as rational functions of atoms, each function taken apart by its laws."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from verify.language import tree
from verify.language.input_limits import rational_value
from verify.language.shapes import shape
from verify.language.substitution import substitute
from verify.language.tree import MATRIX_MEASURES, Apply, Binder, Fact, Name, Relation, Term
from verify.prove.effort import GiveUp
from verify.prove.fast.numbers.normal import discrete, powers, trigonometry
from verify.prove.fast.numbers.normal.atoms import Atoms, is_scalar_relation
from verify.prove.ratios import ZERO, Ratio

_FUNCTIONS = {**powers.FUNCTIONS, **trigonometry.FUNCTIONS, **discrete.FUNCTIONS}
_NEVER_NEGATIVE = ("norm", "frobenius", "rho")


class Algebra(Atoms):
    def __init__(self, assumptions: Sequence[Fact], spend: Callable[[float], None]) -> None:
        super().__init__(assumptions, spend)
        self._assume_all(assumptions)

    def learn(self, fact: Fact) -> None:
        """Add a fact that follows from the assumptions."""
        self.assumptions.append(fact)
        if isinstance(fact, Relation) and is_scalar_relation(fact):
            self._assume(fact)

    def _convert(self, term: Term) -> Ratio:
        if (value := rational_value(term)) is not None:
            return Ratio.of(value)
        match term:
            case Name(name):
                return Ratio.generator(self.atom(term, "name", key=name))
            case Apply("pi"):
                return Ratio.generator(self.atom(term, "pi"))
            case Apply("+", (left, right)):
                return self.ratio(left) + self.ratio(right)
            case Apply("-", (left, right)):
                return self.ratio(left) - self.ratio(right)
            case Apply("*", (left, right)):
                return self.ratio(left) * self.ratio(right)
            case Apply("/", (left, right)):
                return self.ratio(left) / self.ratio(right)
            case Apply("neg", (inner,)):
                return -self.ratio(inner)
            case Apply(op, args) if op in _FUNCTIONS:
                return _FUNCTIONS[op](self, *(self.reduced(self.ratio(arg)) for arg in args))
            case Apply(op, (matrix, *place)) if op in (*MATRIX_MEASURES, "scalar", "entry") and shape(matrix):
                index = self.atom(term, op, *map(self.ratio, place), key=matrix)
                if op in _NEVER_NEGATIVE:
                    self.bound(index, 1, ZERO)
                return Ratio.generator(index)
            case Binder(op, (bound,), body, args):
                infinite = tuple(
                    arg for arg in args if arg in (tree.INFINITY, -tree.INFINITY)
                )  # only the last
                ends = tuple(self.ratio(arg) for arg in args if arg not in infinite)
                key = substitute(body, {bound: Name(f"#{body.depth}")}), infinite
                return Ratio.generator(self.atom(term, op, *ends, key=key))
        raise GiveUp
