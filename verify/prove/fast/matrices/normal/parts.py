"""Inverses, triangles, diagonals and blocks of a sum of words."""

from __future__ import annotations

from verify.language import tree
from verify.language.shapes import dimensions, is_square, tidy
from verify.language.tree import Term, apply
from verify.prove.effort import GiveUp
from verify.prove.fast.matrices.normal.letters import Letters, Partition, key_of
from verify.prove.fast.matrices.normal.rewriting import IDENTITY, Sum, Word, added, minus, multiplied, scaled
from verify.prove.ratios import ONE


def partitions_of(words: Letters, size: Term) -> list[Partition]:
    return [sizes for sizes in words.partitions if tidy(tree.total(sizes)) == size]


def blocks(words: Letters, value: Sum, sizes: Partition) -> list[list[Sum]]:
    embeddings = words.embeddings(sizes)
    return [[words.normal(multiplied(words.transposed(e), value, f)) for f in embeddings] for e in embeddings]


def triangular_side(cells: list[list[Sum]]) -> int:
    """1 if the blocks above the diagonal are 0, -1 if those below it are, else 0."""
    above = [(i, j) for i in range(len(cells)) for j in range(i + 1, len(cells))]
    return (
        1 if not any(cells[i][j] for i, j in above) else -1 if not any(cells[j][i] for i, j in above) else 0
    )


def inverse(words: Letters, value: Sum, size: Term, term: Term | None = None) -> Sum:
    """Of an invertible matrix. Its square factors are invertible, as are the diagonal blocks of a triangle."""
    for form in (value, words.normal(value)):
        if len(form) == 1:
            ((word, coefficient),) = form.items()
            if all(is_square(words.letters[index].term) for index in word):
                return scaled(
                    multiplied(*(_letter_inverse(words, i) for i in reversed(word))), ONE / coefficient
                )
    if not form:
        raise GiveUp
    if any(words.letters[index].place for word in form for index in word):
        for sizes in partitions_of(words, size):
            if side := triangular_side(cells := blocks(words, form, sizes)):
                return _triangular_inverse(words, cells, sizes, side)
    return _inverse_letter(words, form, size, term or words.term(form, size, size))


def _letter_inverse(words: Letters, index: int) -> Sum:
    letter = words.letters[index]
    if letter.kind == "inverse" and letter.inner:
        return letter.inner
    return _inverse_letter(words, {(index,): ONE}, dimensions(letter.term)[0], letter.term)


def _inverse_letter(words: Letters, value: Sum, size: Term, term: Term) -> Sum:
    for index, letter in enumerate(words.letters):
        alike = letter.kind == "inverse" and dimensions(letter.term)[0] == size
        if alike and letter.inner and not words.normal(minus(letter.inner, value)):
            return {(index,): ONE}
    symmetric = not words.normal(minus(value, words.transposed(value)))
    letter_sum = words.letter(
        ("inverse", key_of(value), size), term**-1, ("inverse",) * (2 - symmetric), value
    )
    words.equate(multiplied(value, letter_sum), IDENTITY)
    words.equate(multiplied(letter_sum, value), IDENTITY)
    return letter_sum


def _triangular_inverse(words: Letters, cells: list[list[Sum]], sizes: Partition, side: int) -> Sum:
    embeddings = words.embeddings(sizes)
    solved: dict[int, Sum] = {}  # block rows of the inverse, by substitution
    for i in range(len(sizes))[::side]:
        known = added(*(multiplied(cells[i][k], row) for k, row in solved.items()))
        right = minus(words.transposed(embeddings[i]), known)
        solved[i] = words.normal(multiplied(inverse(words, cells[i][i], sizes[i]), right))
    return added(*(multiplied(embeddings[i], row) for i, row in solved.items()))


def part(words: Letters, op: str, value: Sum, size: Term) -> Sum:
    """`tril` or `diagonal` of a square matrix. Both are linear."""
    return added(*(scaled(_word_part(words, op, word, size), c) for word, c in words.normal(value).items()))


def _word_part(words: Letters, op: str, word: Word, size: Term) -> Sum:
    whole, letters = {word: ONE}, [words.letters[index] for index in word]
    kinds = [letter.kind for letter in letters]
    if size == tree.ONE or all(kind == "diagonal" for kind in kinds):
        return whole
    if kinds == ["ones", "ones"] and op == "diagonal":
        return IDENTITY
    if kinds in (["tril"], ["triu"]) and letters[0].inner:
        return whole if kinds == [op] else _word_part(words, "diagonal", next(iter(letters[0].inner)), size)
    first, last = letters[0].place, letters[-1].place
    if (kinds[0], kinds[-1]) == ("embedding", "projection") and first and last and first[0] == last[0]:
        if first != last:
            return whole if op == "tril" and first[1] > last[1] else {}
        return multiplied(
            {word[:1]: ONE}, _word_part(words, op, word[1:-1], first[0][first[1]]), {word[-1:]: ONE}
        )
    mirror = words.transposed(whole)
    (mirror_word,) = mirror
    if op == "diagonal":
        word = min(word, mirror_word)
        return words.letter((op, word), apply(op, words.word_term(word)), (op,), {word: ONE})
    known = (op, word) in words.by_key
    lower = words.letter((op, word), apply(op, words.word_term(word)), (op, "triu"), whole)
    if not known:  # W == tril(W) + tril(W^T)^T - diagonal(W)
        diagonal = _word_part(words, "diagonal", word, size)
        upper = words.transposed(part(words, op, mirror, size))
        words.equate(added(lower, upper), added(whole, diagonal))
    return lower
