"""Matrix terms as sums of words in letters that do not commute, with numbers as coefficients."""

from __future__ import annotations

from verify.language import tree
from verify.language.shapes import dimensions, is_square, shape, tidy
from verify.language.tree import Apply, Fact, Property, Relation, Term, apply, children
from verify.prove.effort import GiveUp
from verify.prove.fast.matrices.normal import parts
from verify.prove.fast.matrices.normal.letters import Letters, key_of
from verify.prove.fast.matrices.normal.rewriting import IDENTITY, Sum, added, minus, multiplied, scaled
from verify.prove.fast.numbers.normal.atoms import Atoms
from verify.prove.fast.numbers.normal.signs import NONNEGATIVE, POSITIVE
from verify.prove.ratios import ONE, Ratio

_MAX_POWER = 24
_MAX_BLOCKS = 8


class Words(Letters):
    def __init__(self, algebra: Atoms) -> None:
        super().__init__(algebra)
        self.expanded: dict[Term, Sum] = {}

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
        match term:
            case Apply("I"):
                return IDENTITY
            case Apply("zeros"):
                return {}
            case Apply("ones"):
                rows, columns = dimensions(term)
                return multiplied(self.ones(rows), self.transposed(self.ones(columns)))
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

    def _power(self, base: Term, exponent: Ratio) -> Sum:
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
