"""Terms multiplied out. A number becomes a quotient of polynomials in opaque atoms, such as x and sin(x).

A matrix becomes a combination of words in opaque letters, which do not commute. Built in are the laws of a ring
with transposes, the products of blocks and of ones, the linearity of trace, tril, diagonal and entries, and the
rotation of a trace. Anything else, even A*A^-1 == I, must come from a cited equation.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, Protocol

from verify.kernel.settled_terms import settle
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape
from verify.language.substitution import renamed
from verify.language.tree import (
    INFINITY,
    ONE,
    Apply,
    Binder,
    MatrixName,
    Number,
    Term,
    apply,
    block,
    children,
    product,
)

Value = Any  # of the field: it has +, -, *, /, == and is false when 0
Word = tuple[tuple[int, bool], ...]  # each letter's number, and whether it is transposed
MAX_POWER = 256  # a higher one stays opaque


class Field(Protocol):
    def of(self, value: Fraction | int) -> Value: ...
    def generator(self, index: int) -> Value: ...
    def spend(self, units: int) -> None: ...


@dataclass(frozen=True)
class Letter:
    term: Term
    symmetric: bool = False
    part: tuple[tuple[Term, ...], int] | None = None  # for a block column of I: all the sizes, and which one

    @cached_property
    def size(self) -> tuple[Term, Term]:
        return dimensions(self.term)


@dataclass(frozen=True)
class Matrix:
    rows: Term
    columns: Term
    words: dict[Word, Value]  # no coefficient is 0


def combined(rows: Term, columns: Term, parts: Iterable[tuple[Value, Matrix]]) -> Matrix:
    """The sum of these multiples."""
    words: dict[Word, Value] = {}
    for factor, matrix in parts:
        for word, value in matrix.words.items():
            words[word] = words[word] + factor * value if word in words else factor * value
    return Matrix(rows, columns, {word: value for word, value in words.items() if value})


def whole_exponent(term: Term) -> int | None:
    value = rational_value(term)
    return int(value) if value is not None and value.denominator == 1 and abs(value) <= MAX_POWER else None


@lru_cache(maxsize=65536)
def _height(term: Term) -> int:
    return isinstance(term, Binder) + max(map(_height, children(term)), default=0)


class NormalForms:
    """Equal forms have equal values. A quotient is one only if `is_nonzero` of its divisor: else 1/d is an atom."""

    def __init__(self, field: Field, is_nonzero: Callable[[Term], bool]) -> None:
        self.field, self.is_nonzero, self.one = field, is_nonzero, field.of(1)
        self.atoms: list[Term] = []
        self.letters: list[Letter] = []
        self.seen: dict[Hashable, list[tuple[object, int]]] = {}  # by head: the arguments, and the number
        self.numbers: dict[Term, Value] = {}
        self.matrices: dict[Term, Matrix] = {}
        self.inner_words: dict[Term, Word] = {}  # of the atoms and letters that are linear in a word

    @cached_property
    def bodies(self) -> NormalForms:
        """For what stands under a binder, whose atoms mean nothing outside."""
        return NormalForms(self.field, self.is_nonzero)

    def number(self, term: Term) -> Value:
        if term not in self.numbers:
            self.numbers[term] = self._number(term)
        return self.numbers[term]

    def matrix(self, term: Term) -> Matrix:
        """A number counts as a 1×1 matrix."""
        if term not in self.matrices:
            self.matrices[term] = self._matrix(term) if shape(term) else self._one_by_one(self.number(term))
        return self.matrices[term]

    def _number(self, term: Term) -> Value:
        match term:
            case Number(value):
                return self.field.of(value)
            case Apply("+", (left, right)):
                return self.number(left) + self.number(right)
            case Apply("-", (left, right)):
                return self.number(left) + -self.number(right)
            case Apply("neg", (inner,)):
                return -self.number(inner)
            case Apply("*", (left, right)):
                return self.number(left) * self.number(right)
            case Apply("/", (top, bottom)):
                return self.number(top) * self._reciprocal(bottom)
            case Apply("^", (base, exponent)) if (power := whole_exponent(exponent)) is not None:
                return self._power(self.number(base) if power >= 0 else self._reciprocal(base), abs(power))
            case Apply("scalar", (inner,)):
                return self.matrix(inner).words.get((), self.field.of(0))
            case Apply("trace", (inner,)):
                return self.trace(self.matrix(inner))
            case Apply("entry", (inner, *indices)):
                return self.entry(self.matrix(inner), indices)
        return self._atom(term, *self._key(term))

    def _power(self, base: Value, count: int) -> Value:
        result = self.one
        for _ in range(count):
            result = result * base
        return result

    def _reciprocal(self, term: Term, of_nonzero: bool = False) -> Value:
        if not (of_nonzero or self.is_nonzero(term)):
            return self._atom(1 / term, "1/", self.number(term))
        match term:  # factor by factor, which keeps the common denominators small
            case Apply("*", (left, right)):
                return self._reciprocal(left, True) * self._reciprocal(right, True)
            case Apply("^", (base, exponent)) if (power := whole_exponent(exponent) or 0) > 0:
                return self._power(self._reciprocal(base, True), power)
        return self.one / self.number(term)

    def _key(self, term: Term) -> tuple[Hashable, object]:
        """What an opaque term is known by: its head, and the forms of its arguments."""
        if isinstance(term, Apply):
            return term.op, [self.matrix(arg) for arg in term.args]
        if not isinstance(term, Binder):
            return term, None
        # No binder inside this one, or around it, is as high: so these names capture nothing.
        body = term.body
        for place, name in enumerate(term.bound):
            body = renamed(body, name, f"#{_height(term)}.{place}")
        ends = [arg if arg in (INFINITY, -INFINITY) else self.matrix(arg) for arg in term.args]
        return (term.op, _height(term)), [*ends, self.bodies.matrix(body)]

    def _find(self, head: Hashable, args: object) -> int | None:
        known = self.seen.setdefault(head, [])
        self.field.spend(len(known))
        return next((index for other, index in known if other == args), None)

    def _atom(self, term: Term, head: Hashable, args: object) -> Value:
        if (index := self._find(("atom", head), args)) is None:
            index = len(self.atoms)
            self.field.generator(index)
            self.seen["atom", head].append((args, index))
            self.atoms.append(term)
        return self.field.generator(index)

    def _letter(self, letter: Letter, head: Hashable, args: object = None) -> Matrix:
        if (index := self._find(("letter", head), args)) is None:
            index = len(self.letters)
            self.seen["letter", head].append((args, index))
            self.letters.append(letter)
        return self.spelled(((index, False),), *dimensions(letter.term))

    def _one_by_one(self, value: Value) -> Matrix:
        return Matrix(ONE, ONE, {(): value} if value else {})

    def _matrix(self, term: Term) -> Matrix:
        rows, columns = dimensions(term)
        match term:
            case Apply("zeros"):
                return Matrix(rows, columns, {})
            case Apply("I"):
                return Matrix(rows, columns, {(): self.one})
            case Apply("ones"):
                return self.times(self._ones(rows), self.transposed(self._ones(columns)))
            case Apply("+" | "-" as op, (left, right)):
                sign = self.one if op == "+" else -self.one
                return combined(rows, columns, [(self.one, self.matrix(left)), (sign, self.matrix(right))])
            case Apply("neg", (inner,)):
                return combined(rows, columns, [(-self.one, self.matrix(inner))])
            case Apply("*", (left, right)) if shape(left) and shape(right):
                return self.times(self.matrix(left), self.matrix(right))
            case Apply("*", (left, right)):
                factor, inner = (right, left) if shape(left) else (left, right)
                return combined(rows, columns, [(self.number(factor), self.matrix(inner))])
            case Apply("/", (top, bottom)):
                return combined(rows, columns, [(self._reciprocal(bottom), self.matrix(top))])
            case Apply("T", (inner,)):
                return self.transposed(self.matrix(inner))
            case Apply("^", (base, exponent)) if (power := whole_exponent(exponent)) is not None:
                result = Matrix(rows, columns, {(): self.one})
                for _ in range(abs(power)):
                    result = self.times(result, self.matrix(base) if power > 0 else self._inverse(base))
                return result
            case Apply("tril" | "diagonal" as op, (inner,)):
                return self.masked(op, self.matrix(inner))
            case Apply("block", cells):
                return combined(rows, columns, [(self.one, cell) for cell in self._placed(cells)])
        return self._letter(
            Letter(term), *((term, None) if isinstance(term, MatrixName) else self._key(term))
        )

    def _ones(self, size: Term) -> Matrix:
        column = Letter(apply("ones", size, ONE))
        return self._one_by_one(self.one) if size == ONE else self._letter(column, column.term)

    def _inverse(self, base: Term) -> Matrix:
        form = self.matrix(base)
        mirrored = self.transposed(form)
        if (index := self._find(("letter", "^-1"), mirrored)) is not None:
            return self.transposed(self.spelled(((index, False),), form.rows, form.rows))
        return self._letter(Letter(base**-1, symmetric=form == mirrored), "^-1", form)

    def masked(self, op: str, matrix: Matrix) -> Matrix:
        """Its `tril` or its `diagonal`."""
        size = matrix.rows, matrix.columns
        return combined(*size, [(c, self._masked_word(op, w, *size)) for w, c in matrix.words.items()])

    def _masked_word(self, op: str, word: Word, rows: Term, columns: Term) -> Matrix:
        if not word:
            return Matrix(rows, columns, {(): self.one})
        symmetric = op == "diagonal" and rows == columns
        word = min(word, self.mirrored(word)) if symmetric else word
        term = apply(op, self.word_term(word, rows))
        self.inner_words[term] = word
        return self._letter(Letter(term, symmetric), (op, word))

    def _placed(self, rows: tuple[Term, ...]) -> Iterable[Matrix]:
        """A block matrix is the sum of E_i*X_ij*F_j^T, where E_i and F_j are block columns of I."""
        heights = tuple(dimensions(children(row)[0])[0] for row in rows)
        widths = tuple(dimensions(cell)[1] for cell in children(rows[0]))
        for i, row in enumerate(rows):
            for j, cell in enumerate(children(row)):
                placed = self.times(self.embedding(heights, i), self.matrix(cell))
                yield self.times(placed, self.transposed(self.embedding(widths, j)))

    def embedding(self, sizes: tuple[Term, ...], place: int) -> Matrix:
        width = sizes[place]
        if len(sizes) == 1:
            return Matrix(width, width, {(): self.one})
        self.field.spend(len(sizes))
        cells = [
            apply("I", size) if k == place else apply("zeros", size, width) for k, size in enumerate(sizes)
        ]
        term = settle(block([cell] for cell in cells))
        return self._letter(Letter(term, part=(sizes, place)), (sizes, place))

    def mirrored(self, word: Word) -> Word:
        return tuple((index, not (turned or self.letters[index].symmetric)) for index, turned in word[::-1])

    def transposed(self, matrix: Matrix) -> Matrix:
        return Matrix(matrix.columns, matrix.rows, {self.mirrored(w): c for w, c in matrix.words.items()})

    def times(self, left: Matrix, right: Matrix) -> Matrix:
        pairs = ((a * b, u + v) for u, a in left.words.items() for v, b in right.words.items())
        rows, columns = left.rows, right.columns
        return combined(rows, columns, ((c, self.spelled(word, rows, columns)) for c, word in pairs))

    def width(self, letter: tuple[int, bool]) -> Term:
        return self.letters[letter[0]].size[not letter[1]]

    def spelled(self, word: Word, rows: Term, columns: Term) -> Matrix:
        """The form of a product of letters, in which blocks may meet and a stretch may be a number."""
        self.field.spend(1 + len(word))
        for place in range(len(word) - 1):
            if (met := self._meeting(word[place], word[place + 1])) is not None:
                parts = [(c, word[:place] + middle + word[place + 2 :]) for c, middle in met]
                return combined(rows, columns, [(c, self.spelled(w, rows, columns)) for c, w in parts])
        narrow = [0] * (rows == ONE) + [k + 1 for k, letter in enumerate(word) if self.width(letter) == ONE]
        if len(narrow) < 2:
            return Matrix(rows, columns, {word: self.one})
        start, end = narrow[:2]
        rest = self.spelled(word[:start] + word[end:], rows, columns)
        return combined(rows, columns, [(self._stretch(word[start:end]), rest)])

    def _meeting(self, left: tuple[int, bool], right: tuple[int, bool]) -> list[tuple[Value, Word]] | None:
        """E_i^T*E_j is I or 0, and the E_i*E_i^T add up to I."""
        first, second = self.letters[left[0]].part, self.letters[right[0]].part
        if not (first and second and first[0] == second[0] and left[1] != right[1]):
            return None
        if left[1]:
            return [(self.one, ())] * (first == second)
        sizes, place = first
        if first != second or place < len(sizes) - 1:
            return None
        others = [word for k in range(place) for word in self.embedding(sizes, k).words]
        return [(self.one, ()), *((-self.one, word + self.mirrored(word)) for word in others)]

    def _stretch(self, word: Word) -> Value:
        """A word that is 1×1."""
        first = self.letters[word[0][0]].term
        if len(word) == 2 and word[0][0] == word[1][0] and isinstance(first, Apply) and first.op == "ones":
            return self.number(first.args[0])
        return self._word_atom("scalar", min(word, self.mirrored(word)), ONE)

    def _word_atom(self, op: str, word: Word, rows: Term, *indices: Term) -> Value:
        term = apply(op, self.word_term(word, rows), *indices)
        self.inner_words[term] = word
        return self._atom(term, (op, word, rows), [self.number(index) for index in indices])

    def word_term(self, word: Word, rows: Term) -> Term:
        letters = [
            self.letters[index].term.T if turned else self.letters[index].term for index, turned in word
        ]
        return product(letters) if word else apply("I", rows)

    def entry(self, matrix: Matrix, indices: list[Term]) -> Value:
        parts = (c * self._word_atom("entry", w, matrix.rows, *indices) for w, c in matrix.words.items())
        return sum(parts, self.field.of(0))

    def trace(self, matrix: Matrix) -> Value:
        return sum((c * self._word_trace(w, matrix.rows) for w, c in matrix.words.items()), self.field.of(0))

    def _word_trace(self, word: Word, size: Term) -> Value:
        if not word:
            return self.number(size)
        self.field.spend(len(word) ** 2)
        turns = [word[k:] + word[:k] for k in range(len(word))]
        for turn in turns:
            form = self.spelled(turn, self.width(turn[-1]), self.width(turn[-1]))
            if turn not in form.words:
                return self.trace(form)
        least = min(*turns, *map(self.mirrored, turns))
        return self._word_atom("trace", least, self.width(least[-1]))
