"""A mean over a random index is a finite sum, and sums of entries and of unit vectors are products of matrices."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.expectation_steps import (
    average,
    distribution,
    independent_terms,
    is_function_of,
    parts_of_mean,
    separates,
)
from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import settle
from verify.kernel.sum_steps import fold
from verify.language.definedness import in_range
from verify.language.derived_terms import definition_of
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.tree import (
    HOLDS,
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Binder,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
    product,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.moments import by_monomials, matrix_factors
from verify.prove.witnesses.convergence.quantifying import index_range
from verify.prove.witnesses.entries.entrywise_proofs import by_each_entry
from verify.prove.witnesses.entries.working_out import swapped
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spelling import signed_sum

_UNDER_WAY = "summing over an index"


def learn_ranges(ground: Ground) -> None:
    """Each random index is an integer in its range, and its weights have a positive total."""
    for line in list(ground.known):
        ground.learn(*index_range(line, ground))
        for said in subterms(*sides(line.fact)) if getattr(line.fact, "name", "") == HOLDS else ():
            if getattr(said, "op", "") == "weighted":
                with suppress(GiveUp):
                    positive = ground.theorem("positive-total", w=children(said)[-1])
                    whole = sides(positive.fact)[0]
                    assert isinstance(whole, Binder)
                    closed = _closed(whole, ground)
                    ground.learn(ground.equals(Relation(">", sides(closed.fact)[1], ZERO), positive, closed))


def over_index(atom: Term, ground: Ground) -> Iterator[Line]:
    if not (parts := parts_of_mean(atom)) or _UNDER_WAY in ground.quest.under_way:
        return
    (body, *conditions), index = parts, ground.fresh("j", atom)
    for line in list(ground.known):
        law = distribution(line.fact, index)
        if law and is_function_of(value := average(body, index, *law), conditions):
            apart = (k for k in ground.known if separates(independent_terms(k.fact), law[0], conditions))
            uses = [*apart][:1] if conditions else []
            summed = ground.step("random index", Relation("==", atom, value), line, *uses, names=[index.name])
            closed = [_closed(part, ground.aside()) for part in children(value) if isinstance(part, Binder)]
            result = swapped(value, closed)
            yield ground.equals(Relation("==", atom, result), summed, *closed)


def _closed(whole: Binder, ground: Ground) -> Line:
    """The sum, as a combination of products of matrices, and of sums of monomials that are none."""
    index, (low, high) = ground.fresh("j", whole), whole.args
    ground.quest.under_way.append(_UNDER_WAY)
    try:
        inner = ground.assume(*in_range(index, low, high))
        value, zero = inner.matrix(body_at(whole, index))
        terms, lines = [], []
        for word, ratio in value.words.items():
            letters = [inner.speller.word_term(word, value.rows)] if shape(whole) else []
            for monomial, factor in by_monomials(ratio, lambda t: index.name in t.names, inner).items():
                each = settle(product(part for part in (monomial, *letters) if part != ONE))
                if index.name in each.names:
                    terms.append(inner.term(factor) * (part := fold("sum", each, index, low, high)))
                    lines += _as_product(part, ground)
                else:
                    terms.append(inner.term(factor) * (high - low + 1) * each)
        spread = Relation("==", whole, settle(signed_sum(terms)) if terms else inner.term(value))
        line = ground.step(
            "linearity",
            spread,
            by=lambda goal, _: inner.by_form(goal, zero),
            names=[index.name],
            low=low,
            high=high,
        )
    finally:
        ground.quest.under_way.remove(_UNDER_WAY)
    result = swapped(spread.right, lines)
    return ground.equals(Relation("==", whole, result), line, *lines)


def _as_product(whole: Binder, ground: Ground) -> list[Line]:
    """By the one theorem, if any, whose sum has the same terms."""
    index, size = Name(whole.bound[0]), whole.args[1]
    entries = [part.args for part in subterms(whole.body) if isinstance(part, Apply) and part.op == "entry"]
    columns = [matrix for matrix, *place in entries if place == [index, ONE]]
    squares = [matrix for matrix, *place in entries if place == [index, index]]
    vectors = {"u": columns[0], "v": columns[-1]} if columns else {}
    matrices = {"A": squares[0]} if squares else {}
    choices: list[tuple[str, dict[str, Term]]] = [
        ("unit-total", {"n": size, "a": ONE}),
        ("unit-projections", {"n": size, "a": ONE}),
    ]
    if columns and squares:
        choices = [("diagonal-form", vectors | matrices)]
    elif columns:
        first = {"v": columns[0]}
        choices = [("inner-product-sum", vectors), ("entry-total", first), ("unit-expansion", first)]
    elif squares:
        choices = [("trace-sum", matrices)]
    for name, values in choices:
        with suppress(GiveUp):
            line = ground.theorem(name, **values)
            left, right = sides(line.fact)
            if shape(left) == shape(whole) and ground.expands_to_zero(left - whole):
                return [ground.by_form(Relation("==", whole, right), gap(line))]
    return []


def _unit_place(term: Term) -> Term | None:
    """The place of the 1 in a unit column."""
    match term:
        case Binder("matrix", (row, column), Apply("delta", pair), (_, width)) if width == ONE:
            for one, other in (pair, pair[::-1]):
                if one == Name(row) and other.names.isdisjoint((row, column)):
                    return other
    return None


def at_index(atom: Term, ground: Ground) -> Iterator[Line]:
    """Unit columns pick out entries, and an entry is read off a formula, or off a known diagonal."""
    if getattr(atom, "op", "") == "unit":
        yield ground.step("definition", Relation("==", atom, definition_of(atom) or atom))
    if not (_is_drawn(atom, ground) or any(map(_unit_place, subterms(atom, under_binders=False)))):
        return
    match atom:
        case Binder("matrix", bound, Apply("delta", (first, second)), sizes) if _unit_place(atom) == first:
            yield by_each_entry(
                Relation("==", atom, Binder("matrix", bound, apply("delta", second, first), sizes)), ground
            )
        case Apply("scalar", (word,)):
            yield from _picked(matrix_factors(word), ground)
        case Apply("norm", (column,)) if _unit_place(column):
            yield ground.theorem("length-root", x=column)
        case Apply("entry", (Binder("matrix") as table, row, column)):
            yield ground.step("entry", Relation("==", atom, body_at(table, row, column)))
        case Apply("entry", (Apply("I"), row, column)) if row == column:
            yield ground.step("entry", Relation("==", atom, ONE))
        case Apply("entry", (Apply("ones"), _, _)):
            yield ground.step("entry", Relation("==", atom, ONE))
        case Apply("entry", (Apply("*", (Apply("diagonal", (matrix,)), Apply("ones"))), row, _)):
            yield ground.theorem("diagonal-column", A=matrix, i=row)
        case Apply("entry", (matrix, row, column)) if row == column and len({*dimensions(matrix)}) == 1:
            diagonal = apply("diagonal", matrix)
            if ground.matrix(diagonal)[0] != ground.speller.matrix(diagonal):
                yield ground.theorem("diagonal-keeps", A=matrix, i=row)


def on_definite_diagonal(atom: Term, ground: Ground) -> Iterator[Line]:
    """A[i, i] is positive at a random i, if the diagonal of A is known to be definite."""
    match atom:
        case Apply("entry", (matrix, row, column)) if row == column and _is_drawn(atom, ground):
            diagonal = apply("diagonal", matrix)
            if ground.prove(Property(diagonal, "positive definite"), Tier.QUICK):
                positive = ground.theorem("definite-entry", A=diagonal, i=row)
                kept = ground.theorem("diagonal-keeps", A=matrix, i=row)
                yield ground.equals(Relation(">", atom, ZERO), positive, kept)


def _is_drawn(atom: Term, ground: Ground) -> bool:
    return OUTCOME.name in atom.names or _UNDER_WAY in ground.quest.under_way


def _picked(factors: list[Term], ground: Ground) -> Iterator[Line]:
    first, *middle, last = factors
    row = _unit_place(children(first)[0]) if getattr(first, "op", "") == "T" else None
    if (column := _unit_place(last)) and row and middle:
        yield ground.theorem("unit-form", A=product(middle), i=row, j=column)
    elif column and row:
        line = ground.theorem("unit-form", A=apply("I", dimensions(last)[0]), i=row, j=column)
        (inner, entry), value = sides(line.fact), ONE if row == column else apply("delta", row, column)
        yield ground.equals(
            Relation("==", inner, value), line, ground.step("entry", Relation("==", entry, value))
        )
    elif row:
        yield ground.theorem("unit-entry", v=product([*middle, last]), i=row)
    elif column:
        yield ground.theorem("unit-entry", v=product([first, *middle]).T, i=column)
