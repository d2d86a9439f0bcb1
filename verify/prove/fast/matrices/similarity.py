"""Equalities between multisets of eigenvalues."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.shapes import dimensions, is_spectrum, is_square, shape
from verify.language.tree import (
    Apply,
    Fact,
    MatrixName,
    Relation,
    Term,
    apply,
    children,
    product,
    subterms,
    total,
)
from verify.prove.decompositions import factors, multiple, summands
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.matrix_forms import same, triangular_blocks
from verify.prove.fast.matrices.rule_uses import Proposal, propose
from verify.prove.fast.proof import Proof, joined

Link = tuple[Term, Term, Proof]  # two matrices with the same eigenvalues, and why
_MAX_CONJUGATORS = 12


def equal_spectra(fact: Fact, context: Context) -> Proof | None:
    """Equal matrices have equal eigenvalues, and equality is transitive. Each link of the chain is a known
    fact or a trusted rule: transposes, commuted products, similar or block triangular matrices,
    inverses."""
    if not (isinstance(fact, Relation) and fact.op == "==" and is_spectrum(fact.left)):
        return None
    start, end = (children(side)[0] for side in (fact.left, fact.right))
    if dimensions(start) != dimensions(end):
        return None
    links = [link for known in context.facts if (link := _link(known, joined()))]
    if path := _path(start, end, links, context):
        return context.step(fact, "by equal matrices and the spectra known", path)
    for proposals in _proposals(start, end, context):
        uses = [proposal.justify(context) for proposal in proposals]
        found = [link for use in uses if use and (link := _link(use.conclusions[0], use.proof))]
        if len(found) == len(uses) and (path := _path(start, end, links + found, context)):
            return context.step(fact, "as follows", path)
    equal = context.prove(Relation("==", start, end), Tier.STANDARD)
    return equal and context.step(fact, "the matrices are equal", equal)


def _link(fact: Fact, proof: Proof) -> Link | None:
    if isinstance(fact, Relation) and fact.op == "==" and is_spectrum(fact.left):
        return children(fact.left)[0], children(fact.right)[0], proof
    return None


def _path(start: Term, end: Term, links: list[Link], context: Context) -> Proof | None:
    def equal(left: Term, right: Term) -> Proof | None:
        return context.prove(Relation("==", left, right), Tier.QUICK) if shape(left) == shape(right) else None

    reached, unused = [(start, joined())], list(links)
    for here, so_far in reached:
        if last := equal(here, end):
            return joined(so_far, last)
        for link in list(unused):
            for near, far in (link[:2], link[1::-1]):
                assert isinstance(near, Term) and isinstance(far, Term)
                if link in unused and (step := equal(here, near)):
                    unused.remove(link)
                    reached.append((far, joined(so_far, step, link[2])))
    return None


def _proposals(start: Term, end: Term, context: Context) -> Iterator[list[Proposal]]:
    if same(start.T, end, context):
        yield [propose("transpose", A=start)]
    for matrix, other in ((start, end), (end, start)):
        pieces = summands(matrix)
        shift = total(scale for scale, matrices in pieces if not matrices)
        for scale, matrices in [piece for piece in pieces if piece[1]][:1]:
            for cut in range(1, len(matrices)):
                size = dimensions(matrix)[0]
                x, y = multiple(scale, matrices[:cut], size), product(matrices[cut:])
                if is_square(x) and same(shift * apply("I", size) + y * x, other, context):
                    yield [propose("commuted-product", a=shift, X=x, Y=y)]
    yield from _by_blocks(start, end, context)
    for conjugator in conjugators(start, end):
        for a, b in ((start, end), (end, start)):
            if same(a * conjugator, conjugator * b, context):
                yield [propose("similar", A=a, B=b, P=conjugator)]
    inverses = [_inverses_in(matrix) for matrix in (start, end)]
    if all(inverses) and not any(isinstance(m, Apply) and m.op == "^" for m in (start, end)):
        yield [propose("inverse-spectrum", A=start, B=end)]


def _inverses_in(matrix: Term) -> list[Term]:
    return [factor for factor in factors(matrix)[1] if isinstance(factor, Apply) and factor.op == "^"]


def _by_blocks(start: Term, end: Term, context: Context) -> Iterator[list[Proposal]]:
    def upper(matrix: Term) -> Iterator[tuple[list[Proposal], list[list[Term]]]]:
        for side, cells in triangular_blocks(matrix, context):
            if len(cells) == 2 and (side < 0 or getattr(cells[1][0], "op", "") == "zeros"):
                yield [], cells
            elif len(cells) == 2:
                yield [propose("transpose", A=matrix)], [[row[j].T for row in cells] for j in range(2)]

    context.algebra.words.expand(end)  # its blocks, too, suggest partitions
    for first, ((a, x), (_, c)) in upper(start):
        for second, ((b, y), (_, d)) in upper(end):
            if shape(a) == shape(b):
                yield [*first, *second, propose("block-triangular", A=a, X=x, C=c, B=b, Y=y, D=d)]


def conjugators(start: Term, end: Term) -> list[Term]:
    """The matrices that either side inverts, and its square names."""
    found: list[Term] = []
    for part in subterms(start, end, under_binders=False):
        candidate = part.args[0] if isinstance(part, Apply) and part.op == "^" else part
        if (candidate != part or isinstance(part, MatrixName)) and shape(candidate) == shape(start):
            found += [candidate, candidate.T]
    return list(dict.fromkeys(found))[:_MAX_CONJUGATORS]
