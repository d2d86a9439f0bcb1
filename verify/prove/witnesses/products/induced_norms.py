"""The 1- and oo-norms: by their textbook inequalities, or as the maxima of sums that they are."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import compares_numbers, sizes_of
from verify.language.derived_terms import NORMS, definition_of
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import ONE, ZERO, Apply, Fact, Property, Relation, Term, apply, subterms
from verify.prove.context import Tier
from verify.prove.proof import GiveUp
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.matrix_algebra.decompositions import factor_pairs, inverted, summand_pair
from verify.prove.witnesses.matrix_algebra.property_routes import PD, PSD
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import once
from verify.prove.witnesses.spectra.estimate_ideas import Ideas, cite, justified
from verify.prove.witnesses.spectra.matrix_readings import plainer_transpose, primitive

_SYMMETRIC = ("symmetric", PD, PSD)
_LINK = {"norm1": 0, "norm_oo": 1}
_MAX_LINES, _MAX_DEPTH, _WORK_PER_ROUND = 16, 4, 500
_WORK_BY_DEFINITIONS = 2_000


def of_norm(atom: Term, ground: Ground) -> Iterator[Line]:
    """Factors and transposes come out."""
    if not (isinstance(atom, Apply) and atom.op in NORMS):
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


def _norms(*facts: Fact) -> list[Apply]:
    parts = subterms(*(side for fact in facts for side in sides(fact)), under_binders=False)
    return list(dict.fromkeys(part for part in parts if isinstance(part, Apply) and part.op in NORMS))


def by_induced_norms(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or ground.quest.depth > _MAX_DEPTH:
        return None
    stated: list[Fact] = [
        line.fact for line in ground.known if compares_numbers(line.fact) and _norms(line.fact)
    ]
    if not (_norms(fact) or (stated and (ground.quest.depth == 1 or getattr(fact.left, "op", "") == "rho"))):
        return None
    with once(by_induced_norms, ground):
        line = _by_estimates(fact, stated, ground) if fact.op != "==" else None
        return line or _by_definitions(fact, stated, ground)


def by_neumann_series(fact: Fact, ground: Ground) -> Line | None:
    """I - A is invertible if an induced norm of A is below 1."""
    if not (isinstance(fact, Property) and fact.name == "invertible"):
        return None
    if not _norms(*(line.fact for line in ground.known)):
        return None
    rest = ground.term(ground.speller.matrix(apply("I", dimensions(fact.term)[0]) - fact.term))
    line = ground.theorem("neumann-series", A=rest)
    return ground.equals(fact, line, ground.by_form(Relation("==", sides(line.fact)[0], fact.term)))


def _by_definitions(fact: Fact, stated: list[Fact], ground: Ground) -> Line | None:
    lines = [_defined(atom, ground) for atom in _norms(fact, *stated)]
    restated = [ground.equals(with_values(said, lines), ground.need(said), *lines) for said in stated]
    line = ground.having(*restated).prove(with_values(fact, lines), work=_WORK_BY_DEFINITIONS)
    return line and ground.equals(fact, line, *lines)


def _by_estimates(fact: Relation, stated: list[Fact], ground: Ground) -> Line | None:
    parts = subterms(*(side for said in (fact, *stated) for side in sides(said)), under_binders=False)
    in_sight = list(dict.fromkeys(part for part in parts if isinstance(part, Apply) and not shape(part)))
    for triggers in ((_of_pairs, _of_sums, _of_products, _of_radius), (_of_kinds, _of_products)):
        lines: dict[Fact, Line] = {}
        terms = list(in_sight)
        for term in terms:
            for idea in [idea for trigger in triggers for idea in trigger(term, in_sight, ground)]:
                with suppress(GiveUp, Rejected):
                    for line in justified(idea, ground) if len(lines) < _MAX_LINES else ():
                        lines[line.fact] = line
                        terms += [atom for atom in _norms(line.fact) if atom not in terms]
        if lines and (
            found := ground.having(*lines.values()).prove(fact, Tier.STANDARD, work=_WORK_PER_ROUND)
        ):
            return found
    return None


def _alike(term: Apply, in_sight: list[Apply]) -> list[Term]:
    """The matrices of its shape whose norm of the same kind is in sight."""
    [matrix] = term.args
    return [
        other.args[0] for other in in_sight if other.op == term.op and shape(other.args[0]) == shape(matrix)
    ]


def _of_pairs(term: Apply, in_sight: list[Apply], ground: Ground) -> Ideas:
    """The triangle inequality, for three norms in sight whose matrices add up but for signs."""
    if term.op in NORMS and term in in_sight:
        others = [other for other in _alike(term, in_sight) if other != term.args[0]]
        for place, first in enumerate(others):
            for second in others[place + 1 :]:
                for a, b in ((first, second), (first, -second), (-first, second), (-first, -second)):
                    if not ground.matrix(a + b - term.args[0])[0].words:
                        yield cite("induced-triangle", _LINK[term.op], A=a, B=b)


def _of_sums(term: Apply, in_sight: list[Apply], ground: Ground) -> Ideas:
    if term.op in NORMS and (pair := summand_pair(term.args[0])):
        yield cite("induced-triangle", _LINK[term.op], A=pair[0], B=pair[1])


def _of_products(term: Apply, in_sight: list[Apply], ground: Ground) -> Ideas:
    if term.op in NORMS:
        [matrix] = term.args
        for left, right in factor_pairs(matrix):
            yield cite("induced-product", _LINK[term.op], A=left, B=right)
        for other in (other.args[0] for other in in_sight if other.op == term.op and term in in_sight):
            # A product that the givens shorten, as A^-1*(A*x).
            fits = is_square(other) and dimensions(other)[1] == dimensions(matrix)[0] and other != matrix
            if fits and ground.matrix(other * matrix)[0] != ground.speller.matrix(other * matrix):
                yield cite("induced-product", _LINK[term.op], A=other, B=matrix)
            elif fits and inverted(other):
                for result in _alike(term, in_sight):
                    if line := ground.prove(Relation("==", other * matrix, result), Tier.STANDARD, work=100):
                        norms = apply(term.op, other * matrix), apply(term.op, result)
                        yield ground.equals(Relation("==", *norms), line)
                        yield cite("induced-product", _LINK[term.op], A=other, B=matrix)
    elif term.op == "scalar":
        ones, tops = ([part.args[0] for part in in_sight if part.op == op] for op in NORMS)
        for row, column in factor_pairs(term.args[0]):
            pair = [ground.term(ground.speller.matrix(vector)) for vector in (row.T, column)]
            for x, y in (pair, pair[::-1]):
                if dimensions(x)[1] == ONE and (x in ones or y in tops):
                    yield cite("holder", x=x, y=y)


def _of_radius(term: Apply, in_sight: list[Apply], ground: Ground) -> Ideas:
    is_radius = term.op == "norm" and any(ground.lookup(Property(term.args[0], name)) for name in _SYMMETRIC)
    if is_radius:
        yield cite("symmetric-norm", A=term.args[0])
    if is_radius or term.op == "rho":
        links = sorted({_LINK[part.op] for part in in_sight if part.op in NORMS})
        yield cite("induced-radius", *links, A=term.args[0])


def _of_kinds(term: Apply, in_sight: list[Apply], ground: Ground) -> Ideas:
    """Norms of several kinds are compared through the spectral one."""
    kinds = {part.op for part in in_sight} & {*NORMS, "norm", "frobenius"}
    if term.op not in NORMS:
        return
    [matrix] = term.args
    if is_nonzero := ground.lookup(Relation("!=", matrix, apply("zeros", *dimensions(matrix)))):
        yield cite("norm-positive", A=matrix)
    if is_nonzero or len(kinds) > 1:
        yield cite("equivalent-1-norm" if term.op == "norm1" else "equivalent-oo-norm", 0, 1, A=matrix)
        if kinds >= {*NORMS, "norm"} and term.op == "norm1":
            yield cite("norm-interpolation", A=matrix)
        if "frobenius" in kinds:
            yield cite("frobenius-dominates", A=matrix)
