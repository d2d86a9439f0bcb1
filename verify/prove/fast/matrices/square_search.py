"""Completing squares in letters that do not commute. Untrusted: the result is multiplied out again."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from verify.language.shapes import dimensions
from verify.language.tree import ONE as ONE_TERM
from verify.language.tree import ZERO as ZERO_TERM
from verify.language.tree import Apply, Property, Relation, Term, apply
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.normal.measures import trace
from verify.prove.fast.matrices.normal.rewriting import (
    IDENTITY,
    Sum,
    Word,
    added,
    minus,
    multiplied,
    order,
    scaled,
)
from verify.prove.fast.numbers.normal.signs import NONNEGATIVE
from verify.prove.ratios import ONE, ZERO, Ratio

PD, PSD = "positive definite", "positive semidefinite"
_MAX_TRIES = 40
_MAX_WORDS = 40
_MAX_CORES = 8


@dataclass(frozen=True)
class Core:
    """A matrix that is likely to be semidefinite; without a term, the identity of any size."""

    term: Term | None
    value: Sum
    inverse: Sum | None = None


@dataclass(frozen=True)
class Square:
    """weight*outer^T*core*outer"""

    weight: Term
    outer: Term
    core: Term | None

    @property
    def matrix(self) -> Term:
        if isinstance(self.outer, Apply) and self.outer.op == "I":
            return self.core or self.outer
        return (self.outer.T * self.core if self.core else self.outer.T) * self.outer


class Completion:
    """Of a matrix of this size, or without a size, of a number that is linear in traces and 1×1 products."""

    def __init__(self, context: Context, size: Term | None) -> None:
        self.context, self.size, self.words = context, size, context.algebra.words
        self.tries = _MAX_TRIES
        self.cores: list[Core] = []

    def search(self, value: Sum) -> tuple[list[Square], Term] | None:
        """Squares and a constant that add up to `value`."""
        if len(value) > _MAX_WORDS:
            return None
        self.cores = self._cores(value)
        return self._finish(value)

    def linear(self, value: Ratio) -> Sum | None:
        """The coefficient of each word whose trace is in `value`."""
        algebra, found = self.context.algebra, {}
        value = algebra.reduced(value)
        named = {
            i: key[2]
            for key, i in algebra.by_key.items()
            if isinstance(key, tuple) and key[0] in ("word", "trace")
        }
        for index in [index for index in value.generators if index in named]:
            if value.degree(index) != 1 or value.bottom.degree(index):
                return None
            slope = value.coefficients(index)[1] / value.bottom
            if named.keys() & {*slope.generators}:
                return None
            found[named[index]] = slope
            value -= slope * Ratio.generator(index)
        return added(found, {(): value})

    def _cores(self, value: Sum) -> list[Core]:
        context, words = self.context, self.words
        letters = [words.letters[index] for index in sorted({index for word in value for index in word})]
        terms = [f.term for f in context.facts if isinstance(f, Property) and f.name in (PD, PSD)]
        for letter in letters:
            if letter.kind == "inverse" and context.prove(Property(letter.term, PD), Tier.STANDARD):
                terms.append(letter.term)
        atoms = context.algebra.atoms
        for index in sorted({index for coefficient in value.values() for index in coefficient.generators}):
            part = atoms[index].term
            if isinstance(part, Apply) and part.op in ("lambda_min", "lambda_max", "norm"):
                matrix, (rows, columns) = part.args[0], dimensions(part.args[0])
                if rows == columns and self._is_symmetric(words.expand(matrix)):
                    bound = part * apply("I", rows)
                    terms.append(matrix - bound if part.op == "lambda_min" else bound - matrix)
        cores = []
        for term in list(dict.fromkeys(terms))[:_MAX_CORES]:
            core = words.normal(words.expand(term))
            regular = len(core) == 1 and context.prove(Property(term, PD), Tier.STANDARD)
            cores.append(Core(term, core, words.expand(term**-1) if regular else None))
        for left, right in combinations(list(cores), 2):
            if left.term and right.term and dimensions(left.term) == dimensions(right.term):
                both = words.normal(multiplied(left.value, right.value))
                if len(both) > 1 and self._is_symmetric(both):
                    cores.append(Core(left.term * right.term, both))
        return [*cores, Core(None, IDENTITY)]

    def _is_symmetric(self, value: Sum) -> bool:
        return not self.words.normal(minus(value, self.words.transposed(value)))

    def _mirror(self, word: Word) -> Word:
        """The transpose, in which a symmetric letter stays as it is."""
        letters, rules = self.words.letters, self.words.rewriting.rules
        return tuple(
            i if rules.get((letters[i].transpose,)) == {(i,): ONE} else letters[i].transpose
            for i in reversed(word)
        )

    def _readings(self, word: Word) -> list[Word]:
        if self.size or not word:
            return [word] if self.size else []
        turns = (w[start:] + w[:start] for w in (word, self._mirror(word)) for start in range(len(word)))
        return [w for w in dict.fromkeys(turns) if self._rows(word) != ONE_TERM or self._rows(w) == ONE_TERM]

    def _rows(self, word: Word) -> Term:
        return dimensions(self.words.letters[word[0]].term)[0]

    def _is_nonnegative(self, value: Ratio) -> bool:
        algebra = self.context.algebra
        if (signs := algebra.sign(value)) <= NONNEGATIVE or 1 not in signs:
            return signs <= NONNEGATIVE
        return bool(self.context.prove(Relation(">=", algebra.term(value), ZERO_TERM), Tier.STANDARD))

    def _finish(self, rest: Sum) -> tuple[list[Square], Term] | None:
        algebra, words = self.context.algebra, self.words
        if not any(rest):
            constant = rest.get((), ZERO)
            return ([], algebra.term(constant)) if self._is_nonnegative(constant) else None
        for word in sorted(filter(None, rest), key=order, reverse=True):
            options = list(self._options(word, rest))
            for weight, outer, core, rows, columns in options:
                if (tries := self.tries) <= 0:
                    return None
                self.tries = tries - 1
                self.context.search.spend(1)
                square = scaled(multiplied(words.transposed(outer), core.value, outer), weight)
                taken = words.normal(square) if self.size else self.linear(trace(words, square, columns))
                left = None if taken is None else minus(rest, taken)
                if left is not None and word not in left and (found := self._finish(left)):
                    first = Square(algebra.term(weight), words.term(outer, rows, columns), core.term)
                    return [first, *found[0]], found[1]
            if options:
                break
        return None

    def _options(self, word: Word, rest: Sum) -> Iterator[tuple[Ratio, Sum, Core, Term, Term]]:
        """Squares that account for this word, with the shape of their outer factor."""
        for reading in self._readings(word):
            for cut in range(len(reading) // 2, -1, -1):
                middle, end = reading[cut : len(reading) - cut], reading[len(reading) - cut :]
                if self._mirror(end) != reading[:cut]:
                    continue
                rows = self._rows(middle + end)
                for core in self.cores:
                    fits = middle in core.value and (not core.term or dimensions(core.term)[0] == rows)
                    if not fits or 0 in self.context.algebra.sign(core.value[middle]):
                        continue
                    if self._is_nonnegative(weight := rest[word] / core.value[middle]):
                        for outer in self._outers(word, reading[:cut], middle, end, core, rest):
                            yield weight, outer, core, rows, self._rows(reading)

    def _outers(self, word: Word, start: Word, middle: Word, end: Word, core: Core, rest: Sum) -> list[Sum]:
        """With the cross terms that share the core; with those that do not; and with none."""
        rows = self._rows(start + middle)
        choices = [(start + middle, IDENTITY)]
        if core.inverse:
            choices.append((start, scaled(core.inverse, core.value[middle])))
        found: list[Sum] = []
        for prefix, factor in choices:
            outer: Sum = {end: ONE}
            for other, coefficient in rest.items():
                readings = (
                    [other] if self.size else [w for w in self._readings(other) if self._rows(w) == rows]
                )
                tail = next((w[len(prefix) :] for w in readings if w[: len(prefix)] == prefix), None)
                diagonal = not prefix and other and self._mirror(other) == other
                if other != word and tail is not None and not diagonal:
                    paired = self.size and self._mirror(other) != other
                    outer = added(
                        outer, multiplied(factor, {tail: coefficient / rest[word] / (1 if paired else 2)})
                    )
            if not any(0 in self.context.algebra.sign(c.bottom) for c in outer.values()):
                found.append(outer)
        found.append({end: ONE})
        return [outer for place, outer in enumerate(found) if outer not in found[:place]]


def weighted(weight: Term, term: Term) -> Term:
    return term if weight == ONE_TERM else weight * term
