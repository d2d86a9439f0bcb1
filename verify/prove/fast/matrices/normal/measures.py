"""Normal forms of the numbers that belong to a matrix: its trace, determinant, norms and entries."""

from __future__ import annotations

from functools import reduce
from math import prod

from verify.language import tree
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import Apply, Property, Term, apply
from verify.prove.fast.matrices.normal import parts
from verify.prove.fast.matrices.normal.letters import key_of
from verify.prove.fast.matrices.normal.rewriting import Sum, Word, minus, multiplied, order, scaled
from verify.prove.fast.matrices.normal.words import Words
from verify.prove.fast.numbers.normal.atoms import Atoms
from verify.prove.fast.numbers.normal.powers import absolute, power
from verify.prove.fast.numbers.normal.signs import NEGATIVE, NIL, POSITIVE, side
from verify.prove.ratios import ONE, ZERO, Ratio

_OPPOSITE = {"lambda_max": "lambda_min", "lambda_min": "lambda_max"}
_MAX_TURNS = 64
_SHORT, _FEW_STEPS = 4, 300  # how far equations are completed before an atom is named


def measure(words: Words, term: Term) -> Ratio:
    assert isinstance(term, Apply)
    algebra, matrix = words.algebra, term.args[0]
    rows, columns = dimensions(matrix)
    value = words.expand(matrix)
    words.complete(_SHORT, _FEW_STEPS)
    match term.op:
        case "scalar":
            return trace(words, value, tree.ONE)
        case "trace":
            return trace(words, value, rows)
        case "det":
            return _determinant(words, matrix)
        case "frobenius" | "norm" if term.op == "frobenius" or tree.ONE in (rows, columns):
            square = trace(words, multiplied(words.transposed(value), value), columns)
            return power(algebra, algebra.reduced(square), ONE / 2)
    _refresh(words)
    return _spectral(words, term.op, value, matrix)


def trace(words: Words, value: Sum, size: Term) -> Ratio:
    return sum((c * _word_trace(words, word, size) for word, c in words.normal(value).items()), ZERO)


def _word_trace(words: Words, word: Word, size: Term) -> Ratio:
    if not word:
        return words.algebra.ratio(size)
    letter = words.letters[word[0]]
    if len(word) == 1 and letter.kind in ("tril", "triu", "diagonal") and letter.inner:
        inner = max(letter.inner, key=order)
        if len(inner) == 1:
            return _word_trace(words, inner, size)
    alike = {word: ONE}  # trace(word) is each coefficient times the trace of its word
    pending = [word]
    while pending and len(alike) < _MAX_TURNS:
        here = pending.pop()
        (mirror,) = words.transposed({here: ONE})
        for turn in (mirror, here[1:] + here[:1]):
            normal = scaled(words.normal({turn: ONE}), alike[here])
            if all(order(other) < order(word) for other in normal):
                return trace(words, normal, dimensions(words.letters[turn[0]].term)[0])
            for other, coefficient in normal.items() if len(normal) == 1 else ():
                if other not in alike:
                    alike[other] = coefficient
                    pending.append(other)
                elif (alike[other] - coefficient).constant:
                    return ZERO
    index = words.algebra.atom(apply("trace", words.word_term(word)), "trace", key=word)
    half = len(word) // 2
    for turn, coefficient in alike.items():
        if (
            half
            and coefficient == 1
            and {turn[:half]: ONE} == words.normal(words.transposed({turn[half:]: ONE}))
        ):
            words.algebra.bound(index, 1, ZERO)
    return Ratio.generator(index)


def _determinant(words: Words, matrix: Term) -> Ratio:
    algebra, size = words.algebra, dimensions(matrix)[0]
    match matrix:
        case Apply("*", (left, right)) if shape(left) and shape(right) and is_square(left):
            return _determinant(words, left) * _determinant(words, right)
        case Apply("T", (inner,)):
            return _determinant(words, inner)
        case Apply("^", (base, exponent)):
            return power(algebra, algebra.reduced(_determinant(words, base)), algebra.ratio(exponent))
    value = words.normal(words.expand(matrix))
    if any(words.letters[index].place for word in value for index in word):
        for sizes in parts.partitions_of(words, size):
            if parts.triangular_side(cells := parts.blocks(words, value, sizes)):
                diagonal = (words.term(cells[i][i], each, each) for i, each in enumerate(sizes))
                return prod((_determinant(words, cell) for cell in diagonal), start=ONE)
    if not value:
        return ZERO
    scale, value = _primitive(value)
    (word, *others), factor = value, power(algebra, scale, algebra.ratio(size))
    letters = [words.letters[index].term for index in word]
    if not others and len(word) != 1 and all(map(is_square, letters)):
        return prod((_determinant(words, letter) for letter in letters), start=factor)
    return factor * _atom(words, "det", value, matrix)


def _primitive(value: Sum) -> tuple[Ratio, Sum]:
    """A common factor, and what is left: its coefficients are polynomials, so it is defined if the factor is 0."""
    coefficients = list(value.values())
    top = reduce(lambda a, b: a.gcd(b), (c.num for c in coefficients))
    bottom = reduce(lambda a, b: a * b / a.gcd(b), (c.den for c in coefficients))
    scale = Ratio(top, bottom)
    scale *= (value[max(value, key=order)] / scale).lead
    return scale, scaled(value, ONE / scale)


def _spectral(words: Words, op: str, value: Sum, like: Term) -> Ratio:
    """norm, rho, lambda_max or lambda_min, with a common factor and a shift taken out."""
    algebra, value = words.algebra, words.normal(value)
    shift = value.pop((), ZERO) if op in _OPPOSITE else ZERO
    if not value:
        return shift
    scale, rest = _primitive(value)
    if op not in _OPPOSITE:
        return absolute(algebra, scale) * (_atom(words, op, rest, like) if any(rest) else ONE)
    signs = algebra.sign(scale)
    # Where the factor is 0, only symmetry shows that the rest has real eigenvalues.
    if not side(signs) or (0 in signs and words.normal(minus(rest, words.transposed(rest)))):
        return shift + _atom(words, op, value, like)
    return shift + scale * _atom(words, op if side(signs) > 0 else _OPPOSITE[op], rest, like)


def _atom(words: Words, op: str, value: Sum, like: Term) -> Ratio:
    """All of these functions are the same for a matrix and its transpose."""
    algebra, (rows, columns) = words.algebra, dimensions(like)
    keys = [(key_of(value), rows), (key_of(words.normal(words.transposed(value))), columns)]
    key = next((key for key in keys if (op, (), key) in algebra.by_key), keys[0])
    same = words.normal(words.expand(like)) == value
    index = algebra.atom(apply(op, like if same else words.term(value, rows, columns)), op, key=key)
    if op in ("norm", "rho"):
        algebra.bound(index, 1, ZERO)
    if op != "det" and key == keys[0]:
        words.measured.setdefault(index, (op, value, like))
    return Ratio.generator(index)


def _refresh(words: Words) -> None:
    """Equations that came later may have changed the normal form under an atom."""
    for index, (op, value, like) in list(words.measured.items()):
        if words.normal(value) != value and index in words.measured:
            del words.measured[index]
            words.algebra.assume(Ratio.generator(index) - _spectral(words, op, value, like), NIL)


def entry(algebra: Atoms, matrix: Term, row: Term, column: Term) -> Ratio:
    i, j = algebra.ratio(row), algebra.ratio(column)
    stated = {fact.name for fact in algebra.assumptions if isinstance(fact, Property) and fact.term == matrix}
    signs = algebra.sign(i - j)
    if (
        ("diagonal" in stated and 0 not in signs)
        or ("lower triangular" in stated and signs == NEGATIVE)
        or ("upper triangular" in stated and signs == POSITIVE)
        or ("skew-symmetric" in stated and signs == NIL)
    ):
        return ZERO
    mirror = 1 if stated & {"symmetric", "positive definite", "positive semidefinite"} else 0
    mirror = mirror or -("skew-symmetric" in stated)
    if mirror and i.key > j.key:
        return entry(algebra, matrix, column, row) * mirror
    index = algebra.atom(apply("entry", matrix, algebra.term(i), algebra.term(j)), "entry", i, j, key=matrix)
    on_diagonal = stated if signs == NIL else set()
    if "has positive entries" in stated or "positive definite" in on_diagonal:
        algebra.bound(index, 1, ZERO, strict=True)
    elif "has nonnegative entries" in stated or "positive semidefinite" in on_diagonal:
        algebra.bound(index, 1, ZERO)
    return Ratio.generator(index)
