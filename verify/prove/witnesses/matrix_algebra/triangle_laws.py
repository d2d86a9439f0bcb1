"""The laws of `tril` and `diagonal`, and of the traces of triangles."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.normal_form import Word
from verify.kernel.premises import Line
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import is_a
from verify.language.tree import ONE, Apply, Relation, Term, apply, product, subterms
from verify.prove.decompositions import inverted, transpose
from verify.prove.witnesses.matrix_algebra.inverting import inverse_of_letter
from verify.prove.witnesses.matrix_algebra.property_routes import LOWER, UPPER, known_with
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import added, gap
from verify.prove.witnesses.spectra.citing import turned_round

Sides = frozenset[str]
BOTH: Sides = frozenset({LOWER, UPPER})


def triangular_sides(matrix: Term, ground: Ground) -> Sides:
    """How the matrix is triangular, as far as its spelling and the known properties tell."""
    known = {fact.name for fact in known_with(ground, LOWER, UPPER, "diagonal") if fact.term == matrix}
    if not shape(matrix) or "diagonal" in known:
        return BOTH
    found: Sides = frozenset()
    match matrix:
        case Apply("I" | "zeros" | "diagonal"):
            found = BOTH
        case Apply("tril"):
            found = frozenset({LOWER})
        case Apply("T", (inner,)):
            found = frozenset(LOWER if side == UPPER else UPPER for side in triangular_sides(inner, ground))
        case Apply("+" | "-" | "*" | "/" | "neg" | "^", args):
            found = BOTH.intersection(*(triangular_sides(arg, ground) for arg in args))
    return found | known


def of_mask(letter: Term, ground: Ground) -> Iterator[Line]:
    """The letter is the triangle or the diagonal of one word."""
    if not is_a(letter, "tril", "diagonal"):
        return
    op, inner = letter.op, letter.args[0]
    [word] = ground.speller.matrix(inner).words
    match op, inner:
        case "tril", Apply("tril", (matrix,)):
            yield ground.theorem("triangle-of-triangle", A=matrix)
        case "diagonal", Apply("tril", (matrix,)):
            yield ground.theorem("diagonal-of-triangle", A=matrix)
        case _, Apply("diagonal", (matrix,)):
            links = [
                ground.theorem("diagonal-of-triangle", k, A=matrix) for k in range(1, 2 + (op == "tril"))
            ]
            yield ground.by_form(Relation("==", letter, inner), -added(map(gap, links)))
    if not is_square(inner):
        return
    letters = [ground.speller.word_term((part,), ONE) for part in word]
    if op == "diagonal" and inner == (ones := apply("ones", dimensions(inner)[0], ONE)) * ones.T:
        yield ground.theorem("diagonal-of-ones", n=dimensions(inner)[0])
    yield from _of_block(op, word, ground)
    if all(map(is_square, letters)):
        yield from _of_triangular(op, letters, ground)
    yield from _of_scaled(op, letters, ground)
    if op == "tril":
        yield from _two_triangles(word, inner, ground)


def _of_block(op: str, word: Word, ground: Ground) -> Iterator[Line]:
    first, last = (ground.speller.letters[index].part for index, _ in (word[0], word[-1]))
    if not (first and last and first[0] == last[0] and len(first[0]) == 2) or word[0][1] or not word[-1][1]:
        return
    sizes = first[0]
    cells = [apply("zeros", rows, columns) for rows in sizes for columns in sizes]
    cells[2 * first[1] + last[1]] = ground.speller.word_term(word[1:-1], sizes[first[1]])
    name = "triangle-of-blocks" if op == "tril" else "diagonal-of-blocks"
    yield ground.theorem(name, **dict(zip("AXYD", cells, strict=True)))


def _of_triangular(op: str, letters: list[Term], ground: Ground) -> Iterator[Line]:
    whole = product(letters)
    found = triangular_sides(whole, ground)
    if op == "diagonal" and found == {UPPER}:  # it has the diagonal of its transpose
        letters = [transpose(letter) for letter in reversed(letters)]
    elif LOWER not in found:
        return
    suffix = "" if op == "tril" else "-diagonal"
    if len(letters) > 1:
        yield ground.theorem(f"triangular-product{suffix}", A=product(letters[:-1]), B=letters[-1])
    elif inverted(letters[0]) or inverted(transpose(letters[0])):
        yield ground.theorem(f"triangular-inverse{suffix}", A=inverse_of_letter(letters[0]))


def _of_scaled(op: str, letters: list[Term], ground: Ground) -> Iterator[Line]:
    if len(letters) < 2:
        return
    first, last = letters[0], letters[-1]
    if is_square(first) and triangular_sides(first, ground) == BOTH:
        name = "diagonal-scaling-rows" if op == "tril" else "diagonal-factor"
        yield ground.theorem(name, D=first, A=product(letters[1:]))
    elif is_square(last) and triangular_sides(last, ground) == BOTH:
        rest = product(letters[:-1])
        if op == "tril":
            yield ground.theorem("diagonal-scaling-columns", D=last, A=rest)
        else:
            yield turned_round(ground.theorem("diagonal-factor", 2, D=last, A=rest), ground)


def _two_triangles(word: Word, inner: Term, ground: Ground) -> Iterator[Line]:
    """Of the triangles of a word and of its transpose, only one is kept."""
    if list(ground.matrix(inner)[0].words) != [word]:
        return
    mirror = ground.matrix(inner.T)[0].words
    if mirror == {word: 1}:
        yield ground.theorem("symmetric-triangles", A=inner)
    elif len(mirror) == 1 and min(mirror) < word:
        yield ground.theorem("two-triangles", A=inner)


def diagonals_commute(letter: Term, ground: Ground) -> Iterator[Line]:
    """With each diagonal letter that was met before it."""
    if not (shape(letter) and is_square(letter) and triangular_sides(letter, ground) == BOTH):
        return
    [[(own, _)]] = ground.speller.matrix(letter).words
    for other in [earlier.term for earlier in ground.speller.letters[:own]]:
        is_alike = shape(other) == shape(letter) and triangular_sides(other, ground) == BOTH
        if is_alike and ground.matrix(other)[0] == ground.speller.matrix(other):
            yield ground.theorem("diagonal-factor", 1, D=letter, A=other)


def of_trace(atom: Term, ground: Ground) -> Iterator[Line]:
    """A trace is that of the diagonal, where more is known of that."""
    if not is_a(atom, "trace"):
        return
    inner = atom.args[0]
    if is_a(inner, "diagonal"):
        yield turned_round(ground.theorem("trace-of-diagonal", A=inner.args[0]), ground)
        return
    diagonal = apply("diagonal", inner)
    if ground.matrix(diagonal)[0] not in (ground.speller.matrix(diagonal), ground.speller.matrix(inner)):
        simple, equation = ground.simplified(apply("trace", diagonal))
        if atom not in subterms(simple):
            yield ground.equals(
                Relation("==", atom, simple), ground.theorem("trace-of-diagonal", A=inner), equation
            )
