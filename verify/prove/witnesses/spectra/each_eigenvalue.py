"""Facts about functions of one symmetric matrix, shown at each of its eigenvalues."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from verify.kernel.normal_form import Matrix
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle_fact
from verify.kernel.spectral_steps import SIGN_OF_EIGENVALUES, at_eigenvalue, image
from verify.language.fact_terms import low_and_high, map_sides, names_in, sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    FLIPPED,
    ONE,
    ZERO,
    Apply,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    apply,
    map_children,
    subterms,
)
from verify.prove.decompositions import inverted, summand_pair
from verify.prove.effort import Tier
from verify.prove.witnesses.matrix_algebra.completing_squares import words_of
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD, has
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import AT_EIGENVALUE, both_ways, once, readings
from verify.prove.witnesses.spectra.measure_signs import least_sign

_WORK = 1_200
_EXTREMES = {"lambda_min": ">=", "lambda_max": "<=", "norm": "<=", "rho": "<="}
_ANY = Name("#s")


def by_spectral_theorem(fact: Fact, ground: Ground) -> Line | None:
    """A sign of f(A), or a bound on its norm or on an extreme eigenvalue."""
    if isinstance(fact, Property):
        bounds: list[Fact] = [fact] * (fact.name in SIGN_OF_EIGENVALUES)
    else:
        bounds = [reading for reading in readings(fact) if op_of(reading.left) in _EXTREMES]
    for reading in bounds:
        for base in _bases(sides(reading)[0]):
            grouped = settle_fact(map_sides(reading, partial(_grouped, base=base)))
            if at_eigenvalue(grouped, base, _ANY) and has(base, "symmetric", ground):
                with once((_at_each, fact), ground), ground.limited(work=_WORK):
                    line = _at_each(grouped, base, ground)
                if line:
                    return _restated(line, reading, fact, ground)
    return None


def by_both_ends(fact: Fact, ground: Ground) -> Line | None:
    """A bound on the norm of a symmetric sum, from one on each end of its spectrum."""
    for reading in readings(fact):
        if not (is_a(reading.left, "norm", "rho") and reading.op in ("<", "<=")):
            continue
        [matrix], op, bound = reading.left.args, reading.op, reading.right
        if is_square(matrix) and summand_pair(matrix) and has(matrix, "symmetric", ground, Tier.QUICK):
            with once(by_both_ends, ground), ground.limited(work=_WORK):
                above = ground.need(Relation(op, apply("lambda_max", matrix), bound))
                below = ground.need(Relation(FLIPPED[op], apply("lambda_min", matrix), -bound))
                line = _at_each(reading, matrix, ground.having(above, below))
            return line and _restated(line, reading, fact, ground)
    return None


def _restated(line: Line, reading: Fact, fact: Fact, ground: Ground) -> Line:
    if line.fact != reading:
        pairs = [(a, b) for a, b in zip(sides(line.fact), sides(reading), strict=True) if a != b]
        line = ground.equals(reading, line, *(ground.by_form(Relation("==", a, b)) for a, b in pairs))
    return line if reading == fact else ground.step("evident", fact, line)


def _bases(term: Term) -> list[Term]:
    """The one square name in a term, or else the products X^T*X and X*X^T of its one name."""
    matrix = term if shape(term) else next(iter(getattr(term, "args", ())), term)
    names = list(dict.fromkeys(_names(matrix)))
    if len(names) != 1 or ONE in dimensions(name := names[0]):
        return []
    return [
        base
        for base in (name, name.T * name, name * name.T)
        if is_square(base) and shape(base) == shape(matrix)
    ]


def _names(matrix: Term) -> Iterator[Term]:
    if isinstance(matrix, MatrixName):
        yield matrix
    elif shape(matrix) and isinstance(matrix, Apply):
        yield from (name for arg in matrix.args for name in _names(arg))


def _grouped(term: Term, base: Term) -> Term:
    """With the two factors of `base` in brackets, wherever they meet."""
    if isinstance(base, MatrixName):
        return term
    term = map_children(term, lambda child: _grouped(child, base))
    match term:
        case Apply("*", (Apply("*", (rest, first)), second)) if first * second == base:
            return rest * base
    return term


def _at_each(fact: Fact, base: Term, ground: Ground) -> Line | None:
    s = ground.fresh("s", *sides(fact), base)
    sources = {
        settle_fact(said): line
        for line in _about(base, fact, ground)
        if (said := at_eigenvalue(line.fact, base, s))
    }
    each = at_eigenvalue(fact, base, s)
    assert each
    with once(AT_EIGENVALUE, ground):
        if not (part := _bounded(each, ground.assume(*sources))):
            return None
    uses = [line for said, line in sources.items() if said in part.assumptions]
    return ground.step("spectral", fact, *uses, by=lambda *_: part, matrix=base, names=[s.name])


def _bounded(fact: Fact, ground: Ground) -> Line | None:
    for line in list(ground.known):
        match line.fact:
            case Relation("<" | "<=" as op, Apply("abs", (inner,)), bound):
                both = (ground.prove(Relation(op, side, bound), Tier.STANDARD) for side in (inner, -inner))
                ground.learn(*(both_ways(line, ground) if op == "<=" else filter(None, both)))
    return ground.prove(fact)


def _about(base: Term, fact: Fact, ground: Ground) -> Iterator[Line]:
    """What is known that may speak of each eigenvalue."""
    if not isinstance(base, MatrixName) and (line := has(base, PSD, ground)):
        yield line
    terms = [*sides(fact)[1:], *(_numbers(sides(fact)[0]))]
    for line in list(ground.known):
        if not base.names <= names_in(line.fact):
            continue
        said = [r for r in readings(line.fact) if at_eigenvalue(r, base, _ANY)]
        if said:
            yield line if said[0] == line.fact else ground.step("evident", said[0], line)
        elif compares_numbers(line.fact):
            terms += sides(line.fact)
        else:
            yield line
    for part in subterms(*terms, under_binders=False):
        if is_a(part, *_EXTREMES) and image(part.args[0], base, _ANY):
            yield ground.step("evident", Relation(_EXTREMES[part.op], part, part))
        elif is_a(part, "norm") and base in (grams := [(x := part.args[0]).T * x, x * x.T]):
            gram = ground.theorem("gram", grams.index(base), A=x)
            yield ground.step("evident", Relation("<=", apply("norm", base), part**2), gram)
    for part in subterms(sides(fact)[0], under_binders=False):
        if (inner := inverted(part)) and shape(inner) and (line := has(inner, "invertible", ground)):
            yield line


def _numbers(term: Term) -> Iterator[Term]:
    """Those that stand as factors inside a function of a matrix."""
    for child in getattr(term, "args", ()):
        yield from _numbers(child) if shape(child) else [child]


def by_means(fact: Fact, ground: Ground) -> Line | None:
    """Traces, and the forms x^T*f(A)*x of one vector, are means over the eigenvalues of A."""
    if not (compares_numbers(fact) and fact.op not in ("==", "!=")):
        return None
    low, high = low_and_high(fact)
    if not (found := _as_mean(high - low, ground)):
        return None
    core, vector = found
    if not (_bases(core) and ground.prove(Property(core, PSD if "=" in fact.op else PD))):
        return None
    least = least_sign(core, ground)
    assert least
    if vector:
        mean, weight = ground.theorem("rayleigh", A=core, x=vector), apply("scalar", vector.T * vector)
    else:
        size = dimensions(core)[0]
        mean, weight = ground.theorem("trace-bounds", A=core, B=apply("I", size)), size
    positive = ground.need(Relation(">=" if "=" in fact.op else ">", weight, ZERO))
    form = gap(positive) * least - gap(mean)
    rest = ground.number(sides(mean.fact)[1])[1]
    zero = ground.number(fact.left - fact.right)[1]
    return ground.by_form(fact, (form - rest if ">" in fact.op else rest - form) + zero)


def _as_mean(excess: Term, ground: Ground) -> tuple[Term, Term | None] | None:
    """F and x such that the number is x^T*F*x, or with no x, trace(F)."""
    speller, words = ground.speller, words_of(excess, ground) or {}
    constant, parts, frames = words.pop((), None), {}, set()
    for word, slope in words.items():
        is_form = speller.width(word[-1]) == ONE
        if is_form and speller.mirrored(word[:1]) != word[-1:]:
            return None
        frames.add((word[-1:], speller.width(word[0])) if is_form else ((), speller.width(word[-1])))
        parts[word[1:-1] if is_form else word] = slope
    if len(frames) != 1 or not any(parts):
        return None
    [(frame, size)] = frames
    if constant:
        if frame:
            return None
        parts[()] = constant / speller.number(size)
    return ground.term(Matrix(size, size, parts)), speller.word_term(frame, size) if frame else None
