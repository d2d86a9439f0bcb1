"""Matrix terms as sums of words in letters that do not commute, with numbers as coefficients.

A letter is a matrix that is not taken apart: a name, an inverse, a triangle. A block matrix is the sum of
E_i*X_ij*E_j^T, where E_i is the i-th block column of the identity. A 1×1 part of a word is a number.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from verify.language import tree
from verify.language.shapes import dimensions, is_square, shape, tidy
from verify.language.tree import Apply, Fact, Property, Relation, Term, apply, block, children
from verify.prove.normal.algebra import Algebra
from verify.prove.normal.ratios import ONE, ZERO, Ratio
from verify.prove.normal.rewriting import (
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
from verify.prove.normal.signs import NONNEGATIVE, POSITIVE
from verify.prove.proof import GiveUp

Partition = tuple[Term, ...]
_MAX_POWER = 24
_MAX_BLOCKS = 8


@dataclass(frozen=True)
class Letter:
    term: Term
    transpose: int
    kind: str = "matrix"  # or: inverse, tril, triu, diagonal, ones, embedding, projection, power
    inner: Sum | None = None  # what it is the inverse, triangle or power of
    place: tuple[Partition, int] | None = None  # of an embedding or its transpose, a projection


def key_of(value: Sum) -> Hashable:
    return tuple(sorted((word, coefficient.key) for word, coefficient in value.items()))


class Words:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra, self.rewriting = algebra, Rewriting(algebra)
        self.letters: list[Letter] = []
        self.by_key: dict[Hashable, int] = {}
        self.partitions: dict[Partition, list[Sum]] = {}
        self.expanded: dict[Term, Sum] = {}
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

    def assume(self, fact: Fact) -> None:
        try:
            for left, right in _equations(fact):
                self.equate(self.expand(left), self.expand(right))
            if isinstance(fact, Relation) and fact.op == "!=" and shape(fact.left):
                length = apply("frobenius", fact.left - fact.right) ** 2
                self.algebra.assume(self.algebra.reduced(self.algebra.ratio(length)), POSITIVE)
            match fact:
                case Property(tree.MatrixName() as matrix, "invertible" | "positive definite"):
                    self.expand(matrix**-1)
        except GiveUp:
            pass  # leaving an assumption out can only lose a proof

    def expand(self, term: Term) -> Sum:
        """Multiplied out, but not yet reduced. A number counts as 1×1."""
        if term not in self.expanded:
            self.expanded[term] = (
                self._expand(term) if shape(term) else scaled(IDENTITY, self.algebra.ratio(term))
            )
        return self.expanded[term]

    def _expand(self, term: Term) -> Sum:
        from verify.prove.normal import parts

        match term:
            case Apply("I"):
                return IDENTITY
            case Apply("zeros"):
                return {}
            case Apply("ones"):
                rows, columns = dimensions(term)
                return multiplied(self._ones(rows), self.transposed(self._ones(columns)))
            case Apply("+", (left, right)):
                return added(self.expand(left), self.expand(right))
            case Apply("-", (left, right)):
                return minus(self.expand(left), self.expand(right))
            case Apply("neg", (inner,)):
                return scaled(self.expand(inner), -1)
            case Apply("*", (left, right)):
                factors = self.expand(left), self.expand(right)
                return multiplied(*(factors if min(map(len, factors)) < 3 else map(self.normal, factors)))
            case Apply("/", (top, bottom)):
                return scaled(self.expand(top), ONE / self.algebra.ratio(bottom))
            case Apply("T", (inner,)):
                return self.transposed(self.expand(inner))
            case Apply("^", (base, exponent)):
                return self._power(base, self.algebra.ratio(exponent))
            case Apply("tril" | "diagonal" as op, (inner,)) if is_square(inner):
                return parts.part(self, op, self.expand(inner), dimensions(inner)[0])
            case Apply("block", rows) if max(len(rows), len(children(rows[0]))) <= _MAX_BLOCKS:
                down = self.embeddings(tuple(dimensions(children(row)[0])[0] for row in rows))
                across = self.embeddings(tuple(dimensions(cell)[1] for cell in children(rows[0])))
                return added(
                    *(
                        multiplied(left, self.expand(cell), self.transposed(right))
                        for left, row in zip(down, rows, strict=True)
                        for right, cell in zip(across, children(row), strict=True)
                    )
                )
        return self.letter(term, term)

    def _ones(self, size: Term) -> Sum:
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

    def _power(self, base: Term, exponent: Ratio) -> Sum:
        from verify.prove.normal import parts

        value, size, count = self.expand(base), dimensions(base)[0], exponent.constant
        if count is not None and abs(count) <= _MAX_POWER:
            factor = value if count >= 0 else parts.inverse(self, value, size, base)
            result = IDENTITY
            for _ in range(abs(int(count))):
                result = multiplied(self.normal(result), factor)
            return result
        shift = sum(amount for amount, piece in exponent.summands() if piece == 1)
        if shift >= 1 and shift <= _MAX_POWER and self.algebra.sign(exponent - 1) <= NONNEGATIVE:
            return multiplied(self._power(base, exponent - 1), value)
        key = ("power", key_of(self.normal(value)), size, exponent)
        known = key in self.by_key
        power = self.letter(key, base ** self.algebra.term(exponent), ("power", "power"), value)
        if not known:
            self.equate(multiplied(power, value), multiplied(value, power))
            if not self.normal(minus(value, self.transposed(value))):
                self.equate(power, self.transposed(power))
            for step in (-1, 1):  # A^k == A^(k - 1)*A, when both powers are there
                if (other := self.by_key.get((*key[:-1], exponent + step))) is not None:
                    neighbour: Sum = {(other,): ONE}
                    lower, higher = (neighbour, power)[::-step]
                    self.equate(multiplied(lower, value), higher)
        return power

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


def _equations(fact: Fact) -> list[tuple[Term, Term]]:
    if isinstance(fact, Relation):
        if fact.op != "==" or not shape(fact.left):
            return []
        found = [(fact.left, fact.right)]
        for pair in (found[0], found[0][::-1]):
            match pair:
                case Apply("*", (left, right)), Apply("I") if (
                    shape(left) and shape(right) and is_square(left)
                ):
                    found.append((right * left, pair[1]))
        return found
    matrix = fact.term
    identity = apply("I", tidy(dimensions(matrix)[0]))
    match fact.name:
        case "symmetric" | "positive definite" | "positive semidefinite":
            return [(matrix, matrix.T)]
        case "skew-symmetric":
            return [(matrix, -matrix.T)]
        case "orthogonal":
            return [(matrix.T * matrix, identity), (matrix * matrix.T, identity)]
        case "diagonal":
            return [(matrix, apply("diagonal", matrix))]
        case "lower triangular":
            return [(matrix, apply("tril", matrix))]
        case "upper triangular":
            return [(matrix.T, apply("tril", matrix.T))]
    return []
