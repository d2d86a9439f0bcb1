"""Geometric series of matrices."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import defined, settle
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.geometric import geometric_parts
from verify.language.shapes import shape
from verify.language.tree import Binder, Fact, Relation, Term
from verify.prove.witnesses.elementary import indices
from verify.prove.witnesses.proving import Ground


def _values(series: Term) -> dict[str, Term] | None:
    if not (isinstance(series, Binder) and shape(series) and is_infinite(series)):
        return None
    parts = geometric_parts(series)
    return {**dict(zip("XAY", parts, strict=True)), "j": series.args[0]} if parts else None


def _names(series: Term, like: Term, ground: Ground) -> list[str]:
    assert isinstance(series, Binder)
    return [index.name for index in indices(series, ground, like)]


def of_series(series: Term, ground: Ground) -> list[Line]:
    if not (values := _values(series)):
        return []
    line = ground.theorem("neumann-sum", **values)
    like, value = sides(line.fact)
    alike = ground.by_form(Relation("==", series, like))
    return [ground.equals(Relation("==", series, value), line, alike)]


def by_convergence(fact: Fact, ground: Ground) -> Line | None:
    series = sides(fact)[0]
    if fact != defined(series) or not (values := _values(series)):
        return None
    line = ground.theorem("neumann-sum", **values)
    like = settle(sides(line.fact)[0])
    known = ground.step("theorem", defined(like), name="neumann-sum", values=line.witness["values"])
    return ground.step("termwise", fact, known, like=like, names=_names(series, like, ground))
