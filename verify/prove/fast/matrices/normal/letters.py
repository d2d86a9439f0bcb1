"""The letters of a matrix normal form, and the equations that hold between their words.

A letter is a matrix that is not taken apart: a name, an inverse, a triangle. A block matrix is the sum of
E_i*X_ij*E_j^T, where E_i is the i-th block column of the identity. A 1×1 part of a word is a number.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from verify.language import tree
from verify.language.shapes import dimensions
from verify.language.tree import Term, apply, block
from verify.prove.effort import GiveUp
from verify.prove.fast.matrices.normal.rewriting import (
    IDENTITY,
    Rewriting,
    Sum,
    Word,
    added,
    minus,
    multiplied,
    order,
    scaled,
)
from verify.prove.fast.numbers.normal.atoms import Atoms
from verify.prove.ratios import ONE, ZERO, Ratio

Partition = tuple[Term, ...]


@dataclass(frozen=True)
class Letter:
    term: Term
    transpose: int
    kind: str = "matrix"  # or: inverse, tril, triu, diagonal, ones, embedding, projection, power
    inner: Sum | None = None  # what it is the inverse, triangle or power of
    place: tuple[Partition, int] | None = None  # of an embedding or its transpose, a projection


def key_of(value: Sum) -> Hashable:
    return tuple(sorted((word, coefficient.key) for word, coefficient in value.items()))


class Letters:
    def __init__(self, algebra: Atoms) -> None:
        self.algebra, self.rewriting = algebra, Rewriting(algebra)
        self.letters: list[Letter] = []
        self.by_key: dict[Hashable, int] = {}
        self.partitions: dict[Partition, list[Sum]] = {}
        self.measured: dict[int, tuple[str, Sum, Term]] = {}  # generator -> its function, argument and size

    def letter(
        self,
        key: Hashable,
        term: Term,
        kinds: tuple[str, ...] = ("matrix", "matrix"),
        inner: Sum | None = None,
        place: tuple[Partition, int] | None = None,
    ) -> Sum:
        """`kinds` are those of the letter and its transpose; a symmetric letter has one."""
        if key not in self.by_key:
            self.by_key[key] = index = len(self.letters)
            self.letters.append(Letter(term, index + len(kinds) - 1, kinds[0], inner, place))
            if len(kinds) > 1:
                self.letters.append(Letter(term.T, index, kinds[1], inner and self.transposed(inner), place))
        return {(self.by_key[key],): ONE}

    def transposed(self, value: Sum) -> Sum:
        return {tuple(self.letters[i].transpose for i in reversed(word)): c for word, c in value.items()}

    def equate(self, left: Sum, right: Sum) -> None:
        zero = self.normal(minus(left, right))
        self.rewriting.add([zero, self.transposed(zero)])

    def ones(self, size: Term) -> Sum:
        if size == tree.ONE:
            return IDENTITY
        known = ("ones", size) in self.by_key
        vector = self.letter(("ones", size), apply("ones", size, 1), ("ones", "ones"))
        if not known:
            square = multiplied(self.transposed(vector), vector)
            self.rewriting.add([minus(square, scaled(IDENTITY, self.algebra.ratio(size)))])
        return vector

    def embeddings(self, sizes: Partition) -> list[Sum]:
        if len(sizes) == 1:
            return [IDENTITY]
        if sizes not in self.partitions:
            found = []
            for place, size in enumerate(sizes):
                term = block(
                    [apply("I", size) if i == place else apply("zeros", s, size)] for i, s in enumerate(sizes)
                )
                found.append(
                    self.letter((sizes, place), term, ("embedding", "projection"), place=(sizes, place))
                )
            self.partitions[sizes] = found
            self.rewriting.add(
                minus(multiplied(self.transposed(left), right), IDENTITY if left is right else {})
                for left in found
                for right in found
            )
            self.rewriting.add([minus(added(*(multiplied(e, self.transposed(e)) for e in found)), IDENTITY)])
        return self.partitions[sizes]

    def normal(self, value: Sum) -> Sum:
        """Reduced, with each 1×1 part of a word named as a number."""
        while True:
            value = self.rewriting.reduce(value)
            part = next(filter(None, map(self._number_in, sorted(value, key=order))), None)
            if not part:
                return value
            term = apply("scalar", self.word_term(part))
            index = self.algebra.atom(term, "word", key=part)
            half = len(part) // 2
            mirrored = minus({part[:half]: ONE}, self.transposed({part[half:]: ONE}))
            if (
                len(part) % 2 == 0
                and self._shape(part[:half])[1] != tree.ONE
                and not self.rewriting.reduce(mirrored)
            ):
                self.algebra.bound(index, 1, ZERO)
            zero = {part: ONE, (): -Ratio.generator(index)}
            self.rewriting.add([self.transposed(zero), zero])
            if part in self.rewriting.reduce({part: ONE}):
                raise GiveUp  # no room for more rules

    def _shape(self, word: Word) -> tuple[Term, Term]:
        return dimensions(self.letters[word[0]].term)[0], dimensions(self.letters[word[-1]].term)[1]

    def _number_in(self, word: Word) -> Word | None:
        start = None
        for place, index in enumerate(word):
            rows, columns = dimensions(self.letters[index].term)
            start = place if rows == tree.ONE else start
            if start is not None and columns == tree.ONE:
                return word[start : place + 1]
        return None

    def complete(self, longest: int, steps: int, goal: Sum | None = None) -> bool:
        """Draw consequences of the equations, for so many steps or until `goal` reduces to 0."""
        last = self.rewriting.steps + steps
        while goal is None or (goal := self.normal(goal)):
            if self.rewriting.steps > last or not self.rewriting.advance(longest):
                return False
        return True

    def word_term(self, word: Word) -> Term:
        return tree.product(self.letters[index].term for index in word)

    def term(self, value: Sum, rows: Term, columns: Term) -> Term:
        """`value` as a matrix term of this shape."""
        result = None
        for word in sorted(value, key=order):
            negative = result is not None and value[word].lead < 0
            coefficient = -value[word] if negative else value[word]
            piece = self.word_term(word) if word else apply("I", rows)
            piece = piece if coefficient == 1 else self.algebra.term(coefficient) * piece
            result = piece if result is None else result - piece if negative else result + piece
        return result or apply("zeros", rows, columns)
