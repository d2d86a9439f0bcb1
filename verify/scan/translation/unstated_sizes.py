"""The sizes that a paper leaves to its reader."""

from __future__ import annotations

import itertools

from verify.errors import InputError
from verify.language.fact_terms import terms_of
from verify.language.latex.documents.document_terms import is_a
from verify.language.tree import (
    ONE,
    ZERO,
    Name,
    Statement,
    Term,
    apply,
    block,
    children,
    map_children,
)
from verify.scan.argument.quantities import (
    changed,
    instance,
)
from verify.scan.translation.sizing import Sizer


def with_sizes(statement: Statement, sizer: Sizer) -> Statement:
    """The first sizes that fit, for the all-ones vector and for a block row or column of zeros."""
    marked = changed(statement, _with_zero_blocks)
    unknown = sorted({name for term in terms_of(marked) for name in term.names if name.startswith("?")})
    options = (sizer.sizes if name == "?" else [ONE, *sizer.sizes] for name in unknown)
    for sizes in itertools.product(*options) if unknown else ():
        trial = instance(marked, dict(zip(unknown, sizes, strict=True)))
        if next(sizer.assignments([trial]), None) is not None:
            return trial
    if "?" in unknown:
        raise InputError(r"the length of the all-ones vector is not clear: write \mathbf{1}_n")
    return statement


def _with_zero_blocks(term: Term) -> Term:
    term = map_children(term, _with_zero_blocks)
    rows = [children(row) for row in children(term)] if is_a(term, "block") else []
    lines = [*rows, *zip(*rows, strict=False)]
    if not any({*line} == {ZERO} for line in lines) or sum(row.count(ZERO) for row in rows) > 1:
        return term
    zeros = apply("zeros", Name("?rows"), Name("?columns"))
    return block([zeros if cell == ZERO else cell for cell in row] for row in rows)
