"""The known inequalities as candidates for a weighted sum, and what they and the goal say of lengths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle, settle_fact
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Apply, Fact, Property, Relation, Term, apply, children, subterms
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.class_instances import Candidate, cited
from verify.prove.witnesses.convergence.gram_forms import Combination, GramReader, is_size, ordered
from verify.prove.witnesses.convergence.weighted_sums import excess, squared_line
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import Form

_MEASURES = ("norm", "lambda_max", "lambda_min")
_MATRIX_WORK = 600


def has_length(term: Term) -> bool:
    """Whether a length is a factor of it, to the first power."""
    if isinstance(term, Apply) and term.op in ("*", "/", "neg"):
        return any(map(has_length, term.args))
    return is_size(term)


def known_inequalities(ground: Ground) -> Iterator[Candidate]:
    for line in ground.known[:]:
        fact = line.fact
        if not compares_numbers(fact) or fact.op == "!=":
            continue
        if fact.op == "==":
            for weaker in (Relation(op, fact.left, fact.right) for op in ("<=", ">=")):
                yield Candidate(weaker, partial(ground.step, "evident", weaker, line))
            continue
        yield Candidate(fact, partial(ground.need, fact))
        low, high = ordered(fact)
        if isinstance(low, Apply) and low.op == "abs":
            yield from (cited(ground, "abs-bound", link, x=low.args[0], b=high) for link in (0, 1))
        if has_length(low) and ground.prove(Relation(">=", low, ZERO), Tier.QUICK):
            yield Candidate(settle_fact(Relation(">=", high**2, low**2)), partial(squared_line, line, ground))


def of_lengths(forms: Sequence[Combination], reader: GramReader) -> Iterator[Candidate]:
    """A length is not negative, and the product of two bounds an inner product."""
    for monomial in dict.fromkeys(monomial for form in forms for monomial in form):
        match reader.lengths_in(monomial):
            case [x]:
                fact = Relation(">=", reader.basis_term(monomial[0]), ZERO)
                yield Candidate(fact, partial(reader.ground.step, "evident", fact))
                for y, radius, line in radii(reader.ground):
                    if shape(x) == shape(y):
                        yield _stretched(fact.left, y, radius, line, reader.ground)
                        yield from (cited(reader.ground, "inner-product-bound", k, x=x, y=y) for k in (0, 1))
            case [x, y] if shape(x) and shape(x) == shape(y):
                yield from (cited(reader.ground, "inner-product-bound", link, x=x, y=y) for link in (0, 1))


def of_operators(forms: Sequence[Combination], reader: GramReader) -> Iterator[Candidate]:
    """What a matrix does to the vector after it, by those of its norm and eigenvalues that are spoken of."""
    ground = reader.ground
    dots = (factor for form in forms for monomial in form for factor in monomial if factor[0] == "dot")
    words = {word[start:]: None for dot in dots for word in dot[1:] for start in range(len(word) - 1)}
    stated = [side for line in ground.known for side in sides(line.fact)] if words else []
    stated += [ground.atom(g) for value in forms[0].values() for g in value.generators]
    measures = [part for part in dict.fromkeys(subterms(*stated)) if getattr(part, "op", "") in _MEASURES]
    for word in words:
        matrix, x = (ground.speller.word_term(part, ONE) for part in (word[:1], word[1:]))
        image, square, form = (apply("norm", matrix * x) ** 2, apply("norm", x) ** 2, x.T * matrix * x)
        facts = [Relation(">=", image, ZERO)]
        for measure in (m for m in measures if matrix in (children(m)[0], settle(children(m)[0].T))):
            match getattr(measure, "op", ""):
                case "norm":
                    facts.append(Relation("<=", image, measure**2 * square))
                case name if ground.prove(Property(matrix, "symmetric"), Tier.QUICK):
                    op = "<=" if name == "lambda_max" else ">="
                    facts.append(Relation(op, form, measure * square))
                    if ground.prove(Property(matrix, "positive semidefinite"), Tier.QUICK):
                        facts += [Relation(op, image, measure * form), Relation(">=", form, ZERO)]
        yield from (Candidate(fact, partial(_of_matrices, fact, ground)) for fact in map(settle_fact, facts))


def _of_matrices(fact: Fact, ground: Ground) -> Line:
    return ground.need(fact, work=_MATRIX_WORK)


def as_coordinates(
    forms: Sequence[Combination], reader: GramReader
) -> Iterator[tuple[Candidate, Combination]]:
    """A length that stands by itself may go into a square, as in G*norm(x) <= G^2/4 + x^T*x."""
    ground = reader.ground
    for monomial in dict.fromkeys(monomial for form in forms for monomial in form):
        match reader.lengths_in(monomial):
            case [x] if shape(x):
                inner = settle(x.T * x)
                fact = Relation(">=", inner, apply("norm", x) ** 2)
                line = partial(ground.step, "evident", fact, ground.theorem("length", x=x))
                yield Candidate(fact, line), reader.combination(inner) | {monomial * 2: Ratio.of(-1)}


def radii(ground: Ground) -> Iterator[tuple[Term, Term, Line]]:
    """Each vector whose length has a known bound, with the bound and its line."""
    for line in ground.known[:]:
        if compares_numbers(fact := line.fact) and fact.op not in ("==", "!="):
            low, high = ordered(fact)
            if isinstance(low, Apply) and low.op == "norm" and is_size(low):
                yield low.args[0], high, line


def _stretched(length: Term, vector: Term, radius: Term, line: Line, ground: Ground) -> Candidate:
    fact = Relation(">=", length * radius, length * apply("norm", vector))
    return Candidate(fact, partial(ground.by_form, fact, Form(SIGNS[">="], leaf=length) * excess(line)[1]))


def _vectors_measured(term: Term) -> list[Term]:
    parts = subterms(term, under_binders=False)
    return [part.args[0] for part in parts if isinstance(part, Apply) and part.op == "norm" and is_size(part)]


def perturbations(vector: Term, bound: Term, ground: Ground) -> Iterator[tuple[Term, Term, Term]]:
    """Each error that the vector holds a multiple of: the error, the factor, and a bound on the error's length."""
    errors = [(error, apply("norm", error)) for error in _vectors_measured(bound)]
    errors += [(error, radius) for error, radius, _ in radii(ground)]
    whole = ground.matrix(vector)[0].words
    for error, size in errors[::-1]:
        part = ground.matrix(error)[0].words
        shares = {whole[word] / part[word] for word in part if word in whole}
        if len(shares) == 1:
            yield error, ground.term(shares.pop()), size


def triangle(vector: Term, error: Term, factor: Term, ground: Ground) -> tuple[Term, Line]:
    """The vector less the multiple of the error, and the triangle inequality for the two."""
    rest = ground.term(ground.matrix(vector - factor * error)[0])
    return rest, ground.theorem("triangle", 1, A=rest, B=settle(factor * error))
