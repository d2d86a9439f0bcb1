"""Scalar terms as rational functions of atoms, each function taken apart by its laws."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

from verify.language import tree
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import shape
from verify.language.substitution import substitute
from verify.language.tree import MATRIX_MEASURES, Apply, Binder, Fact, Name, Relation, Term, subterms
from verify.prove.effort import GiveUp
from verify.prove.fast.matrices.normal.measures import entry, measure
from verify.prove.fast.matrices.normal.words import Words
from verify.prove.fast.numbers.normal import discrete, powers, trigonometry
from verify.prove.fast.numbers.normal.atoms import Atoms, is_scalar_relation
from verify.prove.ratios import Ratio

_FUNCTIONS = {**powers.FUNCTIONS, **trigonometry.FUNCTIONS, **discrete.FUNCTIONS}


@lru_cache(maxsize=4096)
def _needs_words(fact: Fact) -> bool:
    parts = subterms(*sides(fact), under_binders=False)
    return any(isinstance(part, Apply) and part.op in (*MATRIX_MEASURES, "scalar") for part in parts)


class Algebra(Atoms):
    def __init__(self, assumptions: Sequence[Fact], spend: Callable[[float], None]) -> None:
        super().__init__(assumptions, spend)
        self._assume_all([fact for fact in assumptions if not _needs_words(fact)])

    @cached_property
    def words(self) -> Words:
        """What is assumed of matrices is taken in only now: most sub-goals never ask."""
        self.__dict__["words"] = words = Words(self)  # set first: taking in the assumptions comes back here
        for fact in self.assumptions:
            words.assume(fact)
        self._assume_all([fact for fact in self.assumptions if _needs_words(fact)])
        return words

    def take_in_everything(self) -> None:
        """Also what is assumed of norms, traces and the like, for a goal that has none of them."""
        if any(is_scalar_relation(fact) and _needs_words(fact) for fact in self.assumptions):
            _ = self.words

    def learn(self, fact: Fact) -> None:
        """Add a fact that follows from the assumptions."""
        self.assumptions.append(fact)
        if _needs_words(fact) and "words" not in self.__dict__:
            return
        if isinstance(fact, Relation) and is_scalar_relation(fact):
            self._assume(fact)
        elif "words" in self.__dict__:
            self.words.assume(fact)

    def _convert(self, term: Term) -> Ratio:
        if (value := rational_value(term)) is not None:
            return Ratio.of(value)
        match term:
            case _ if shape(term):
                raise GiveUp  # atoms commute, and matrices do not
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
            # Should a method ever put a number for a matrix, the result must not count as 1×1.
            case Apply(op, (matrix, *_)) if op in (*MATRIX_MEASURES, "scalar", "entry") and shape(matrix):
                return entry(self, *term.args) if op == "entry" else measure(self.words, term)
            case Binder(op, (bound,), body, args):
                infinite = tuple(
                    arg for arg in args if arg in (tree.INFINITY, -tree.INFINITY)
                )  # only the last
                ends = tuple(self.ratio(arg) for arg in args if arg not in infinite)
                key = substitute(body, {bound: Name(f"#{body.depth}")}), infinite
                return Ratio.generator(self.atom(term, op, *ends, key=key))
        raise GiveUp
