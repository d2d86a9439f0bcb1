"""Readings of a matrix that need its normal form: other spellings, a shifted rank-one matrix, triangular blocks.

Each reading equals the term, and is defined wherever the term is. Only `shifted_rank_one` may guess.
"""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import times
from verify.language.tree import ONE, Binder, Relation, Term, product, total
from verify.prove.decompositions import separated, summands, transpose
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.normal import parts
from verify.prove.fast.matrices.normal.rewriting import minus


def same(left: Term, right: Term, context: Context) -> bool:
    """Whether two matrices that are defined here have one normal form."""
    if left == right or dimensions(left) != dimensions(right):
        return left == right
    words = context.algebra.words
    return not words.normal(minus(words.expand(left), words.expand(right)))


def spellings(term: Term, context: Context) -> Iterator[Term]:
    """`term`, the other sides of the known equations for it, and its normal form."""
    yield term
    seen = {term}
    for fact in list(context.facts):
        if (
            isinstance(fact, Relation)
            and fact.op == "=="
            and shape(fact.left)
            and same(fact.left, term, context)
        ):
            yield from (side for side in (fact.left, fact.right) if side not in seen)
            seen |= {fact.left, fact.right}
    words = context.algebra.words
    normal = words.normal(words.expand(term))
    if not any(words.letters[index].place for word in normal for index in word):
        simple = words.term(normal, *dimensions(term))
        if simple not in seen and simple.weight < term.weight:
            yield simple


def shifted_rank_one(term: Term, context: Context) -> tuple[Term, Term, Term] | None:
    """a, u and v with `term` == a*I + u*v^T."""
    if isinstance(term, Binder) and term.op == "matrix" and (found := separated(term)):
        return found
    for spelling in spellings(term, context):
        pieces = summands(spelling)
        cuts = [_cut(scale, matrices) for scale, matrices in pieces if matrices]
        outer = [cut for cut in cuts if cut]
        shift = total(scale for scale, matrices in pieces if not matrices)
        if outer and len(outer) == len(cuts):
            if len({v for _, _, v in outer}) == 1:
                return shift, total(times(scale, u) for scale, u, _ in outer), outer[0][2]
            if len({u for _, u, _ in outer}) == 1:
                return shift, outer[0][1], total(times(scale, v) for scale, _, v in outer)
    return None


def _cut(scale: Term, matrices: list[Term]) -> tuple[Term, Term, Term] | None:
    for place in range(1, len(matrices)):
        if dimensions(matrices[place])[0] == ONE:
            return scale, product(matrices[:place]), product(map(transpose, reversed(matrices[place:])))
    return None


def triangular_blocks(term: Term, context: Context) -> Iterator[tuple[int, list[list[Term]]]]:
    """Each reading as a block triangular matrix: 1 for lower or -1 for upper, and the blocks."""
    words = context.algebra.words
    value = words.normal(words.expand(term))
    for sizes in parts.partitions_of(words, dimensions(term)[0]) if is_square(term) else ():
        cells = parts.blocks(words, value, sizes)
        plain = not any(
            words.letters[i].place for row in cells for cell in row for word in cell for i in word
        )
        if (side := parts.triangular_side(cells)) and (
            plain or any(words.letters[w[0]].place for w in value if w)
        ):
            terms = [
                [words.term(cell, rows, columns) for cell, columns in zip(row, sizes, strict=True)]
                for row, rows in zip(cells, sizes, strict=True)
            ]
            context.vouch(*(cell for row in terms for cell in row))
            yield side, terms
