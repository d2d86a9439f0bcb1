"""A minimum over a set is known only by how it is written, but it is at most each of its values."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import islice

from verify.language.fact_terms import as_term, joined, terms_of
from verify.language.latex.documents.document_terms import Extremum, is_a, letter_of
from verify.language.tree import HOLDS, ZERO, Chain, Name, Property, Statement, Term, children, subterms
from verify.scan.argument.quantities import atoms_of, instance

_MOST_ATOMS = 24


def bounds_of(statement: Statement, extrema: Mapping[str, Extremum]) -> Iterator[Statement]:
    """At the points where the step itself takes the extremum's body, and at a point that has its letter."""
    atoms = atoms_of(statement)[:_MOST_ATOMS]
    parts = {*subterms(*terms_of(statement))}
    for atom in islice((atom for atom in atoms if letter_of(atom) in extrema), 4):
        sign, variable, body, conditions = extrema[letter_of(atom)]
        for point in atoms:
            at = {variable: point}
            (value,) = terms_of(instance(Property(body, "real"), at))
            if point == atom or (value not in parts and point != Name(variable)):
                continue
            bound: Statement = Chain((atom, value), (sign,))
            for condition in conditions:
                if not _is_implied(condition, Name(variable), body):
                    bound = Property(joined("=>", as_term(instance(condition, at)), as_term(bound)), HOLDS)
            yield bound


def _is_implied(condition: Chain, variable: Term, body: Term) -> bool:
    """That x is not 0 goes without saying where the body divides by a form in x."""
    divisor = children(body)[1] if is_a(body, "/") else ZERO
    divisor = children(divisor)[0] if is_a(divisor, "^") else divisor
    is_form = is_a(divisor, "*", "norm") and variable in children(divisor)
    return is_form and condition == Chain((variable, ZERO), ("!=",))
