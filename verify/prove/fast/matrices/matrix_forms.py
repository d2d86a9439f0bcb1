"""Ways to read a matrix term: as a sum, as a product, as a shifted rank-one matrix, as blocks.

Each reading equals the term, and is defined wherever the term is. Only `shifted_rank_one` may guess.
"""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.tree import ONE, ZERO, Apply, Binder, Name, Relation, Term, apply, product, total
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.normal import parts
from verify.prove.fast.matrices.normal.rewriting import minus

_MAX_POWER = 4
_MAX_SUMMANDS = 3


def transpose(term: Term) -> Term:
    return term.args[0] if isinstance(term, Apply) and term.op == "T" else term.T


def _times(left: Term, right: Term) -> Term:
    return product(factor for factor in (left, right) if factor != ONE)


def factors(term: Term) -> tuple[Term, list[Term]]:
    """A number and the matrices, none of them I, whose product is `term`."""
    match term:
        case _ if not shape(term):
            return term, []
        case Apply("I"):
            return ONE, []
        case Apply("ones", (rows, columns)) if ONE not in (rows, columns):
            return ONE, [apply("ones", rows, 1), apply("ones", columns, 1).T]
        case Apply("*", (left, right)):
            (a, first), (b, second) = factors(left), factors(right)
            return _times(a, b), first + second
        case Apply("/" | "neg", (inner, *rest)):
            scale, matrices = factors(inner)
            return scale / rest[0] if rest else -scale, matrices
        case Apply("T", (inner,)):
            scale, matrices = factors(inner)
            return scale, [transpose(matrix) for matrix in reversed(matrices)]
        case Apply("^", (base, exponent)) if (power := rational_value(exponent)) and 1 <= power <= _MAX_POWER:
            return factors(product([base] * int(power)))
    return ONE, [term]


def summands(term: Term) -> list[tuple[Term, list[Term]]]:
    """`term` as a sum of numbers times products."""
    scale, matrices = factors(term)
    match matrices:
        case [Apply("+" | "-" as op, (left, right))]:
            both = summands(left) + summands(right if op == "+" else -right)
            return [(_times(scale, number), rest) for number, rest in both]
    return [(scale, matrices)]


def multiple(scale: Term, matrices: list[Term], size: Term) -> Term:
    return _times(scale, product(matrices) if matrices else apply("I", size))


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
                return shift, total(_times(scale, u) for scale, u, _ in outer), outer[0][2]
            if len({u for _, u, _ in outer}) == 1:
                return shift, outer[0][1], total(_times(scale, v) for scale, _, v in outer)
    return None


def separated(matrix: Binder) -> tuple[Term, Term, Term] | None:
    """A guess, for the entries a*delta(i, j) + f(i)*g(j)."""
    i, j = map(Name, matrix.bound)
    on, off = (
        tidy(replace(matrix.body, {apply("delta", i, j): value, apply("delta", j, i): value}))
        for value in (ONE, ZERO)
    )
    shift, pieces = tidy(on - off), _scalar_factors(off)
    if shift.names & {*matrix.bound} or any(piece.names >= {*matrix.bound} for piece in pieces):
        return None
    if shift != ZERO and not is_square(matrix):
        return None
    u = product(piece for piece in pieces if j.name not in piece.names)
    v = substitute(product(piece for piece in pieces if j.name in piece.names), {j.name: i})
    rows, columns = matrix.args
    return (
        shift,
        Binder("matrix", matrix.bound, u, (rows, ONE)),
        Binder("matrix", matrix.bound, v, (columns, ONE)),
    )


def _scalar_factors(term: Term) -> list[Term]:
    match term:
        case Apply("*", (left, right)):
            return _scalar_factors(left) + _scalar_factors(right)
        case Apply("/", (top, bottom)):
            return _scalar_factors(top) + [1 / factor for factor in _scalar_factors(bottom)]
    return [term]


def _cut(scale: Term, matrices: list[Term]) -> tuple[Term, Term, Term] | None:
    for place in range(1, len(matrices)):
        if dimensions(matrices[place])[0] == ONE:
            return scale, product(matrices[:place]), product(map(transpose, reversed(matrices[place:])))
    return None


def low_rank_parts(term: Term) -> Iterator[tuple[Term, Term, Term]]:
    """Each A, X and Y with `term` == A + X*Y, for a square sum of a few products."""
    pieces, size = summands(term), dimensions(term)[0]
    for place, (scale, matrices) in enumerate(pieces if 1 < len(pieces) <= _MAX_SUMMANDS else ()):
        rest = total(multiple(*piece, size) for piece in pieces[:place] + pieces[place + 1 :])
        for cut in range(1, len(matrices)):
            yield rest, multiple(scale, matrices[:cut], size), product(matrices[cut:])
        if len(matrices) > 1:
            yield rest, apply("I", size), multiple(scale, matrices, size)


def quarters(term: Term) -> list[Term] | None:
    """The four blocks, row by row, each as a matrix, if those on the diagonal are square."""
    match term:
        case Apply("block", (Apply(_, (a, x)), Apply(_, (y, d)))) if is_square(a) and is_square(d):
            return [cell if shape(cell) else cell * apply("I", 1) for cell in (a, x, y, d)]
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
