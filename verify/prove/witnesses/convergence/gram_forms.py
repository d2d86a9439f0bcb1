"""A number as a combination of inner products and of values such as f(x), with coefficients in the parameters.

Inner products are kept apart from the generators of ratios, of which there are too few for a Gram matrix.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any

from verify.kernel.normal_form import Word, whole_exponent
from verify.language.shapes import dimensions, shape
from verify.language.tree import ONE, Apply, Relation, Term, apply, subterms
from verify.language.unknowns import TERMS
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.proving import Ground

Factor = tuple[Any, ...]  # ("dot", word, word), ("atom", generator), or ("size", place) for a norm or an abs
Monomial = tuple[Factor, ...]
Combination = dict[Monomial, Ratio]

_VARYING = (*TERMS, "E", "E given", "scalar")
_HIGHEST_POWER = 4


def is_size(term: Term) -> bool:
    """The length of a vector, or an absolute value."""
    return isinstance(term, Apply) and term.op in ("norm", "abs") and dimensions(term.args[0])[1] == ONE


def is_varying(term: Term) -> bool:
    """Whether it depends on the points or the functions, and so is no parameter."""
    ops = ((getattr(part, "op", ""), part) for part in subterms(term))
    return any(op in _VARYING or (op == "norm" and is_size(part)) for op, part in ops)


def ordered(fact: Relation) -> tuple[Term, Term]:
    """The smaller side, and the larger."""
    return (fact.left, fact.right) if "<" in fact.op else (fact.right, fact.left)


def surplus(fact: Relation) -> Term:
    """The larger side less the smaller."""
    return fact.right - fact.left if "<" in fact.op else fact.left - fact.right


def summed(parts: Iterable[tuple[Monomial, Ratio]]) -> Combination:
    total: Combination = {}
    for monomial, value in parts:
        total[monomial] = total[monomial] + value if monomial in total else value
    return {monomial: value for monomial, value in total.items() if value}


def negated(form: Combination) -> Combination:
    return {monomial: -value for monomial, value in form.items()}


class GramReader:
    """Reads terms under the equations that are known in one place."""

    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.sizes: list[Apply] = []
        self._varies: dict[int, bool] = {}
        self._entries: dict[Ratio, Factor] = {}
        self._read: dict[Term, Combination] = {}

    def take_coordinates(self, points: Iterable[Term], parameters: Iterable[Term]) -> None:
        """In dimension 1 only their place tells x from t in x - t*g: each term of a point has one coordinate."""
        fixed = {g for term in parameters for g in self.ground.number(term)[0].generators}
        ratios = [self.ground.number(point)[0] for point in points if not shape(point)]
        fixed.update(g for ratio in ratios for g in ratio.bottom.generators)
        for powers in sorted((powers for ratio in ratios for _, powers in ratio.monomials()), key=len):
            if not any(map(self.varies, powers)) and (free := [g for g in powers if g not in fixed]):
                self._varies[min(free, key=self._is_bounded)] = True

    def _is_bounded(self, generator: int) -> bool:
        return self.ground.sign(Ratio.generator(generator)).has_sign

    def varies(self, generator: int) -> bool:
        if generator not in self._varies:
            self._varies[generator] = is_varying(self.ground.atom(generator))
        return self._varies[generator]

    def reduced(self, value: Ratio) -> Ratio:
        """Under the equations between parameters."""
        rewriter = self.ground.rewriter
        return rewriter.number(value)[0] if rewriter.number_rules.keys() & value.generators else value

    def combination(self, term: Term) -> Combination:
        """Raises GiveUp if it divides by something that is no parameter."""
        parts: list[tuple[Monomial, Ratio]] = []
        for monomial, value in self._number(term).items():
            lengths = [self.sizes[factor[1]] for factor in monomial if factor[0] == "size"]
            rest = {tuple(factor for factor in monomial if factor[0] != "size"): value}
            forms = (self._split(self.ground.number(length)[0]) for length in lengths)
            parts += reduce(self._times, forms, rest).items()
        return summed((monomial, self.reduced(value)) for monomial, value in parts)

    def _number(self, term: Term) -> Combination:
        if term not in self._read:
            self._read[term] = self._by_structure(term)
        return self._read[term]

    def _by_structure(self, term: Term) -> Combination:
        match term:
            case Apply("+", (left, right)):
                return summed([*self._number(left).items(), *self._number(right).items()])
            case Apply("-", (left, right)):
                return summed([*self._number(left).items(), *negated(self._number(right)).items()])
            case Apply("neg", (inner,)):
                return negated(self._number(inner))
            case Apply("*", (left, right)):
                return self._times(self._number(left), self._number(right))
            case Apply("/", (top, bottom)):
                return self._times(self._number(top), self._split(self.ground.number(1 / bottom)[0]))
            case Apply("^", (base, power)) if 0 < (count := whole_exponent(power) or 0) <= _HIGHEST_POWER:
                return reduce(self._times, [self._number(base)] * count)
            case Apply("scalar", (Apply("*", (left, right)),)) if shape(left) and shape(right):
                return self._dot(left.T, right)
            case Apply() if is_size(term):
                self.sizes.append(term)
                return {(("size", len(self.sizes) - 1),): Ratio.of(1)}
        return self._split(self.ground.number(term)[0])

    def _dot(self, left: Term, right: Term) -> Combination:
        first, second = (self.ground.matrix(vector)[0].words for vector in (left, right))
        parts: list[tuple[Monomial, Ratio]] = []
        for one, weight in first.items():
            for other, factor in second.items():
                dot: Monomial = (self._entry(one, other),) if one else ()
                parts += self._times({dot: Ratio.of(1)}, self._split(weight * factor)).items()
        return summed(parts)

    def _entry(self, one: Word, other: Word) -> Factor:
        """x^T*(A*y) and (A^T*x)^T*y are one entry, spelled as it was first met."""
        entry = ("dot", *sorted((one, other)))
        if len(one) == len(other) == 1:
            return entry
        left, right = (self.ground.speller.word_term(word, ONE) for word in (one, other))
        return self._entries.setdefault(self.ground.number(left.T * right)[0], entry)

    def _times(self, left: Combination, right: Combination) -> Combination:
        parts: list[tuple[Monomial, Ratio]] = []
        for one, weight in left.items():
            for other, factor in right.items():
                twice = [part for part in one if part[0] == "size" and part in other]
                rest = {tuple(sorted(part for part in one + other if part not in twice)): weight * factor}
                inner = (self.sizes[part[1]].args[0] for part in twice)
                parts += reduce(self._times, (self._dot(vector, vector) for vector in inner), rest).items()
        return summed(parts)

    def _split(self, ratio: Ratio) -> Combination:
        generator = next(filter(self.varies, ratio.generators), None)
        if generator is None:
            return {(): ratio} if ratio else {}
        if any(map(self.varies, ratio.bottom.generators)):
            raise GiveUp
        parts: list[tuple[Monomial, Ratio]] = []
        for power, coefficient in enumerate(ratio.coefficients(generator)):
            rest = self._split(coefficient / ratio.bottom)
            parts += self._times({(("atom", generator),) * power: Ratio.of(1)}, rest).items()
        return summed(parts)

    def basis_term(self, element: Factor) -> Term:
        """Of ("word", word), of ("atom", generator), or of (), which stands for 1."""
        if not element:
            return ONE
        if element[0] == "atom":
            return self.ground.atom(element[1])
        return self.ground.speller.word_term(element[1], ONE)

    def spelled(self, form: Combination) -> frozenset[object]:
        """In terms, as generators and letters are numbered afresh in each place."""

        def terms(factor: Factor) -> tuple[Term, ...]:
            elements = [("word", word) for word in factor[1:]] if factor[0] == "dot" else [factor]
            return tuple(map(self.basis_term, elements))

        return frozenset((*map(terms, monomial), self.ground.term(value)) for monomial, value in form.items())

    def lengths_in(self, monomial: Monomial) -> list[Term]:
        """The vectors whose lengths it multiplies, if it has no other factor."""
        atoms = [self.ground.atom(factor[1]) if factor[0] == "atom" else ONE for factor in monomial]
        vectors = [atom.args[0] for atom in atoms if isinstance(atom, Apply) and is_size(atom)]
        return vectors if len(vectors) == len(atoms) else []


def squared_length(vector: Term) -> Term:
    return (apply("norm", vector) if shape(vector) else vector) ** 2
