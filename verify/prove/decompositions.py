"""Ways to read a matrix term: as a sum, as a product, as blocks.

Each reading equals the term, and is defined wherever the term is; only `separated` guesses. The fast provers
rely on that, so this file is trusted where a proof has a hole.
"""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.term_parts import is_a, times
from verify.language.tree import ONE, ZERO, Apply, Binder, Name, Term, apply, number, product, total

_MAX_POWER = 4
_MAX_SUMMANDS = 3


def transpose(term: Term) -> Term:
    return term.args[0] if is_a(term, "T") else term.T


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
            return times(a, b), first + second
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
            return [(times(scale, number), rest) for number, rest in both]
    return [(scale, matrices)]


def multiple(scale: Term, matrices: list[Term], size: Term) -> Term:
    return times(scale, product(matrices) if matrices else apply("I", size))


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


def summand_pair(matrix: Term) -> tuple[Term, Term] | None:
    """Two matrices whose sum it is."""
    pieces = [multiple(*piece, dimensions(matrix)[0]) for piece in summands(matrix)]
    return (pieces[0], total(pieces[1:])) if len(pieces) > 1 else None


def factor_pairs(matrix: Term) -> Iterator[tuple[Term, Term]]:
    matrices = factors(matrix)[1]
    return ((product(matrices[:cut]), product(matrices[cut:])) for cut in range(1, len(matrices)))


def identity_beside(matrix: Term, side: int = 0) -> Term:
    return apply("I", dimensions(matrix)[side])


def is_vector(matrix: Term) -> bool:
    return ONE in dimensions(matrix)


def argument(term: Term, op: str) -> Term | None:
    return term.args[0] if is_a(term, op) else None


def inverted(term: Term) -> Term | None:
    """A, if the term is the matrix A^-1."""
    return term.args[0] if is_a(term, "^") and term.args[1] == number(-1) and shape(term) else None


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
