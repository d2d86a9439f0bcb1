"""Quadratic forms: their signs, and the sums of squares that `completing_squares` proposes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle
from verify.language.fact_terms import denial, names_in, sides
from verify.language.shapes import dimensions, is_square, shape, zero_like
from verify.language.term_parts import applications, is_a, op_of, times
from verify.language.tree import ONE, ZERO, Apply, Fact, Property, Relation, Term, apply, product
from verify.prove.decompositions import factors, identity_beside
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.matrix_algebra.completing_squares import Square, Squares, squares_of
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD, are_equal, is_known, restated
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import added, gap
from verify.prove.witnesses.spectra.citing import by_contradiction, known_facts
from verify.prove.witnesses.spectra.measure_signs import least_sign

_WORK = 250  # for one proposal
_FORMS = ("scalar", "trace")


def bounds_of_form(atom: Term, ground: Ground) -> Iterator[Line]:
    """x^T*A*x and trace(X^T*A*X) are not negative for a semidefinite A."""
    if not is_a(atom, *_FORMS):
        return
    letters = factors(atom.args[0])[1]
    turns = [letters[k:] + letters[:k] for k in range(len(letters) if atom.op == "trace" else 1)]
    for turn in turns:
        if square := _as_square(turn, ground):
            yield _not_negative(square, ground)
            widest = Square(ONE, turn[-1], product(turn[1:-1])) if len(turn) > 2 else square
            if strict := _positive(widest, ground) or _positive(square, ground):
                yield strict
            return
    if atom.op == "trace" and len(letters) == 2 and all(is_known(m, ground, PD, PSD) for m in letters):
        yield ground.theorem("trace-bounds", A=letters[0], B=letters[1])
    for first, *rest in turns if len(letters) == 4 and letters[0] == letters[2] else ():
        # trace(P*V^T*P*V), as in the curvature of log(det(X))
        if _as_square(rest, ground) and ground.prove(Property(first, PSD), Tier.QUICK):
            yield against_semidefinite(first, product(rest), ground)
            return


def against_semidefinite(first: Term, second: Term, ground: Ground) -> Line:
    least = -gap(ground.theorem("semidefinite", A=first))
    weight = gap(ground.need(Relation(">=", apply("trace", second), ZERO), Tier.STANDARD))
    excess = -gap(ground.theorem("trace-bounds", A=first, B=second))
    return ground.by_form(Relation(">=", apply("trace", first * second), ZERO), least * weight + excess)


def _as_square(letters: list[Term], ground: Ground) -> Square | None:
    cut = len(letters) // 2
    size = dimensions(letters[0])[0] if letters else ONE
    outer = product(letters[-cut:]) if cut else apply("I", size)
    core = letters[cut] if len(letters) % 2 else None
    if cut and not are_equal(product(letters[:cut]).T, outer, ground):
        return None
    return Square(ONE, outer, core) if not core or ground.prove(Property(core, PSD), Tier.QUICK) else None


def _not_negative(square: Square, ground: Ground) -> Line:
    if square.core:
        return ground.theorem("semidefinite-form", A=square.core, X=square.outer)
    return ground.theorem("sum-of-squared-entries", X=square.outer)


def _positive(square: Square, ground: Ground) -> Line | None:
    outer, core = square.outer, square.core or identity_beside(square.outer)
    unequal = (sides(fact)[0] for fact in known_facts(ground) if op_of(fact) == "!=")
    is_unequal = any(_partners(outer, ground)) or any(map(shape, unequal))
    if not (is_unequal and ground.prove(Property(core, PD), Tier.QUICK)):
        return None
    if not ground.prove(Relation("!=", outer, zero_like(outer)), Tier.QUICK):
        return None
    if dimensions(outer)[1] == ONE:
        return ground.theorem("definite-form", A=core, x=outer)
    length = -added(map(gap, ground.theorems("norm-positive", A=outer)))
    form = length**2 - gap(ground.theorem("frobenius-norm", A=outer))
    if square.core:
        if not (least := least_sign(core, ground)):
            return None
        form = least * form - gap(ground.theorem("trace-bounds", A=core, B=outer * outer.T))
    return ground.by_form(Relation(">", apply("trace", square.matrix), ZERO), form)


def _partners(vector: Term, ground: Ground) -> Iterator[Term]:
    """Each other vector whose inner product with this one is known not to be 0."""
    for line in ground.known:
        match line.fact:
            case Relation("<" | ">" | "!=", Apply("scalar", (Apply("*", (Apply("T", (x,)), y)),)), bound):
                if bound == ZERO and vector in (x, y) and x != y:
                    yield x if vector == y else y


def by_inner_product(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Relation) and fact.op == "!=" and op_of(fact.right) == "zeros":
        for other in _partners(fact.left, ground):
            return ground.theorem("nonzero-vector", x=fact.left, y=other)
        match fact.left:
            case Apply("-", (a, b)) if any(ground.lookup(Relation("!=", *p)) for p in ((a, b), (b, a))):
                return ground.theorem("nonzero-difference", A=a, B=b)
        images = (sides(said)[0] for said in known_facts(ground) if op_of(said) == "!=")
        if any(fact.left in factors(image)[1][1:] for image in images):
            return by_length(fact, ground)
    return None


def by_length(fact: Fact, ground: Ground) -> Line | None:
    """Matrices differ where their difference has a positive length, or else a known relation would fail."""
    if not (isinstance(fact, Relation) and fact.op == "!=" and shape(fact.left)):
        return None
    with suppress(GiveUp):
        return ground.theorem("unequal-matrices", A=fact.left, B=fact.right)
    for line in list(ground.known):
        said = line.fact
        if not (
            isinstance(said, Relation) and said.op in ("<", ">", "!=") and names_in(fact) <= names_in(said)
        ):
            continue
        with suppress(GiveUp):
            if known := line if compares_numbers(said) else _positive(Square(ONE, said.left, None), ground):
                opposite = partial(Ground.need, fact=denial(known.fact), tier=Tier.QUICK)
                return by_contradiction(fact, opposite, known, ground)
    return None


def by_squares(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name in (PD, PSD):
        return _semidefinite(fact, ground)
    if compares_numbers(fact) and fact.op not in ("==", "!="):
        return _inequality(fact, ground)
    return None


def _proposal(term: Term, ground: Ground) -> Squares | None:
    inner = ground.aside()
    with inner.limited(Tier.STANDARD, _WORK):
        return squares_of(term, inner)


def _semidefinite(fact: Property, ground: Ground) -> Line | None:
    size = dimensions(fact.term)[0]
    if size == ONE or not (found := _proposal(fact.term, ground)):
        return None
    squares = found[0] + [Square(found[1], apply("I", size), None)] * (found[1] != ZERO)
    terms = [settle(times(square.weight, square.matrix)) for square in squares]
    if not terms or terms == [fact.term]:
        return None
    if fact.name == PSD:
        return restated(fact, _semidefinite_sum(terms, ground), ground)
    for place in reversed(range(len(terms))):
        if is_square(squares[place].outer) and (line := ground.prove(Property(terms[place], PD))):
            if others := terms[:place] + terms[place + 1 :]:
                [rest] = sides(_semidefinite_sum(others, ground).fact)
                line = ground.theorem("definite-sum", A=terms[place], B=rest)
            return restated(fact, line, ground)
    return None


def _semidefinite_sum(terms: list[Term], ground: Ground) -> Line:
    line = ground.need(Property(terms[0], PSD))
    for term in terms[1:]:
        line = ground.theorem("semidefinite-sum", A=sides(line.fact)[0], B=term)
    return line


def _inequality(fact: Relation, ground: Ground) -> Line | None:
    difference = fact.left - fact.right if ">" in fact.op else fact.right - fact.left
    atoms = map(ground.atom, ground.number(difference)[0].generators)
    if not any(op_of(atom) in _FORMS for atom in atoms):
        return None
    if not (found := _as_written(difference, ground) or _proposal(difference, ground)):
        return None
    forms = []
    for square in found[0]:
        weight = gap(ground.need(Relation(">=", square.weight, ZERO), Tier.STANDARD))
        if not ground.sign(ground.number(square.weight)[0]).signs - {1}:
            weight = gap(ground.need(Relation(">", square.weight, ZERO)))
        size = gap(_positive(square, ground) or _not_negative(square, ground))
        forms.append((square, size if square.weight == ONE else weight * size))
    whole = sum((square.weight * apply("trace", square.matrix) for square, _ in forms), ZERO)
    rest, zero = ground.number(difference - whole)
    form = added(form for _, form in forms) + ground.sign(rest) + zero
    if not form.signs <= SIGNS[">=" if "=" in fact.op else ">"]:
        return None
    return ground.by_form(fact, form if ">" in fact.op else -form)


def _as_written(difference: Term, ground: Ground) -> Squares | None:
    """The form of a sum, such as (x - y)^T*A*(x - y), that is the whole difference; or Pythagoras' third side."""
    for part in applications([difference], *_FORMS, under_binders=False):
        if not ground.number(difference - part)[0] and (
            square := _as_square(factors(part.args[0])[1], ground)
        ):
            return [square], ZERO
    lengths = [part.args[0] for part in applications([difference], "norm", "frobenius", under_binders=False)]
    if len(lengths) == 2 and shape(lengths[0]) == shape(lengths[1]):
        square = Square(ONE, lengths[0] - lengths[1], None)
        if not ground.number(difference - apply("trace", square.matrix))[0]:
            return [square], ZERO
    return None
