"""The 1- and oo-norms: by their textbook inequalities, or as the maxima of sums that they are."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, permutations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, sizes_of
from verify.language.derived_terms import NORMS, definition_of
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import is_a, op_of
from verify.language.tree import ONE, ZERO, Apply, Fact, Property, Relation, Term, apply
from verify.prove.decompositions import factor_pairs, inverted, summand_pair
from verify.prove.effort import Tier
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import cite, known_relations, once, parts_in
from verify.prove.witnesses.spectra.estimate_ideas import Ideas, Plan, Sight, by_plans, measures
from verify.prove.witnesses.spectra.matrix_readings import plainer_transpose, primitive

_SYMMETRIC = ("symmetric", PD, PSD)
_LINK = {"norm1": 0, "norm_oo": 1}
_MAX_DEPTH = 4
_WORK_BY_DEFINITIONS = 2_000


def of_norm(atom: Term, ground: Ground) -> Iterator[Line]:
    """Factors and transposes come out."""
    if not is_a(atom, *NORMS):
        return
    form = ground.speller.matrix(atom.args[0])
    size = form.rows, form.columns
    if size == (ONE, ONE) or form.words == {(): 1}:
        yield _defined(atom, ground) if size == (ONE, ONE) else _of_identity(atom, ground)
        return
    scale, rest = primitive(form) if form.words else (ground.speller.number(ZERO), form)
    is_turned = bool(form.words) and plainer_transpose(form, ground)
    if scale == 1 and not is_turned:
        return
    c, plain = ground.term(scale), ground.term(rest) if form.words else apply("ones", *size)
    matrix = plain if atom.op == "norm1" else ground.term(ground.speller.matrix(plain.T))
    chain = ground.theorems("induced-multiple", c=c, A=matrix)
    links = chain[: 1 + is_turned] if atom.op == "norm1" else chain[::-1][: 1 + is_turned]
    zero = sum(map(gap, links[1:]), gap(links[0]))
    value = sides(links[-1].fact)[atom.op == "norm1"]
    yield ground.by_form(Relation("==", atom, value), zero if atom.op == "norm1" else -zero)


def _of_identity(atom: Apply, ground: Ground) -> Line:
    line = _defined(atom, ground)
    sizes = [known for known in ground.known if not sizes_of(known.fact)]
    value = ground.afresh(sizes).need(Relation("==", sides(line.fact)[1], ONE))
    return ground.equals(Relation("==", atom, ONE), value, line)


def _defined(atom: Term, ground: Ground) -> Line:
    return ground.step("definition", Relation("==", atom, definition_of(atom) or atom))


def by_induced_norms(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or ground.quest.depth > _MAX_DEPTH:
        return None
    stated = [said for said in known_relations(ground) if parts_in([said], *NORMS)]
    if not (parts_in([fact], *NORMS) or (stated and (ground.quest.depth == 1 or op_of(fact.left) == "rho"))):
        return None
    with once(by_induced_norms, ground):
        line = (
            by_plans(_PLANS, Sight(fact, tuple(measures(fact, *stated)), ground)) if fact.op != "==" else None
        )
        return line or _by_definitions(fact, stated, ground)


def _by_definitions(fact: Fact, stated: list[Relation], ground: Ground) -> Line | None:
    lines = [_defined(atom, ground) for atom in parts_in([fact, *stated], *NORMS)]
    restated = [ground.equals(with_values(said, lines), ground.need(said), *lines) for said in stated]
    line = ground.having(*restated).prove(with_values(fact, lines), work=_WORK_BY_DEFINITIONS)
    return line and ground.equals(fact, line, *lines)


def _alike(term: Apply, sight: Sight) -> list[Term]:
    """The matrices of its shape whose norm of the same kind is in sight."""
    return [other for other in sight.under(term.op) if shape(other) == shape(term.args[0])]


def _of_pairs(term: Apply, sight: Sight) -> Ideas:
    """The triangle inequality, for three norms in sight whose matrices add up but for signs."""
    others = [other for other in _alike(term, sight) if other != term.args[0]] if term.op in NORMS else []
    for first, second in combinations(others, 2):
        for a, b in ((first, second), (first, -second), (-first, second), (-first, -second)):
            if sight.same(a + b, term.args[0]):
                yield cite("induced-triangle", _LINK[term.op], A=a, B=b)


def _of_parts(term: Apply, sight: Sight) -> Ideas:
    if term.op in NORMS:
        if pair := summand_pair(term.args[0]):
            yield cite("induced-triangle", _LINK[term.op], A=pair[0], B=pair[1])
        yield from (cite("induced-product", _LINK[term.op], A=a, B=b) for a, b in factor_pairs(term.args[0]))


def _of_solutions(term: Apply, sight: Sight) -> Ideas:
    """A product that the givens shorten, as A^-1*(A*x)."""
    matrix, ground = term.args[0], sight.ground
    for other in sight.under(term.op) if term.op in NORMS else ():
        if not is_square(other) or dimensions(other)[1] != dimensions(matrix)[0] or other == matrix:
            continue
        if ground.matrix(other * matrix)[0] != ground.speller.matrix(other * matrix):
            yield cite("induced-product", _LINK[term.op], A=other, B=matrix)
        elif inverted(other):
            for result in _alike(term, sight):
                if line := ground.prove(Relation("==", other * matrix, result), Tier.STANDARD, work=100):
                    norms = apply(term.op, other * matrix), apply(term.op, result)
                    yield ground.equals(Relation("==", *norms), line)
                    yield cite("induced-product", _LINK[term.op], A=other, B=matrix)


def _of_inner_products(term: Apply, sight: Sight) -> Ideas:
    ground = sight.ground
    for row, column in factor_pairs(term.args[0]) if term.op == "scalar" else ():
        for x, y in permutations(ground.term(ground.speller.matrix(vector)) for vector in (row.T, column)):
            if dimensions(x)[1] == ONE and (x in sight.under("norm1") or y in sight.under("norm_oo")):
                yield cite("holder", x=x, y=y)


def _of_radius(term: Apply, sight: Sight) -> Ideas:
    is_radius = term.op == "norm" and any(
        sight.ground.lookup(Property(term.args[0], name)) for name in _SYMMETRIC
    )
    if is_radius:
        yield cite("symmetric-norm", A=term.args[0])
    if is_radius or term.op == "rho":
        links = sorted({_LINK[part.op] for part in sight.terms if part.op in NORMS})
        yield cite("induced-radius", *links, A=term.args[0])


def _of_kinds(term: Apply, sight: Sight) -> Ideas:
    """Norms of several kinds are compared through the spectral one."""
    kinds = {part.op for part in sight.terms} & {*NORMS, "norm", "frobenius"}
    if term.op not in NORMS:
        return
    [matrix] = term.args
    if is_nonzero := sight.ground.lookup(Relation("!=", matrix, apply("zeros", *dimensions(matrix)))):
        yield cite("norm-positive", A=matrix)
    if is_nonzero or len(kinds) > 1:
        yield cite("equivalent-1-norm" if term.op == "norm1" else "equivalent-oo-norm", 0, 1, A=matrix)
        if kinds >= {*NORMS, "norm"} and term.op == "norm1":
            yield cite("norm-interpolation", A=matrix)
        if "frobenius" in kinds:
            yield cite("frobenius-dominates", A=matrix)


_PRODUCTS = (_of_parts, _of_solutions, _of_inner_products)
_PLANS: tuple[Plan, ...] = (
    ((_of_pairs, _of_radius, *_PRODUCTS), *[(_of_parts,)] * 3),
    ((_of_kinds, *_PRODUCTS), (_of_kinds, _of_parts)),
)
