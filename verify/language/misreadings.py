"""Calculus that has a meaning in the language, and another one for nearly every reader, is refused."""

from __future__ import annotations

import re
from collections.abc import Iterator

from verify.errors import InputError
from verify.language.checker import integer_uses
from verify.language.fact_terms import implication, sides_of, stated
from verify.language.lookalikes import Lookalikes
from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.recursion import deep_recursion
from verify.language.shapes import dimensions
from verify.language.subscripts import sequences_in
from verify.language.substitution import reached
from verify.language.term_parts import applications, is_binder
from verify.language.tree import (
    DERIVATIVES,
    EXTREMES,
    ONE,
    ORDER_BINDERS,
    Apply,
    Binder,
    Definition,
    Name,
    Property,
    Relation,
    Term,
    subterms,
)

CONTINUOUS = (*DERIVATIVES, "integral")
_INDEX = re.compile(r"[i-n](_?\d+)?")
_ITEM = re.compile(r"(.+?)_?(\d+|(?<=_)[a-z](?:_.*)?)")
_PLUS = re.compile(r"(?<![0-9A-Z])⁺(?![⁰-⁹¹²³])")
_SMALL_GAMMA = re.compile(r"γ\s*\(")


@deep_recursion
def refuse_misreadings(problem: Problem) -> None:
    written = Lookalikes([problem.statement, *problem.givens])
    for cause in _causes(problem, written):
        raise InputError(cause, show(problem.statement))


def _causes(problem: Problem, written: Lookalikes) -> Iterator[str]:
    checked = sides_of((*problem.links, *problem.assumptions))
    for whole in (part for part in subterms(*checked) if isinstance(part, Binder) and part.bound):
        [index, *_] = whole.bound
        if whole.op in CONTINUOUS:
            for name, value in tied(problem, whole, either_side=False):
                yield (
                    f"{name} would be held fixed while {index} varies: for a function give "
                    f"'{name} := {show(value)}', and for a fixed {name} write '{show(value)} == {name}'"
                )
        if whole.op in (*CONTINUOUS, *EXTREMES, *ORDER_BINDERS):
            yield from subscripted(whole, written)
        if whole.op in EXTREMES and not _counts(whole, problem):
            yield f"{whole.op}(…) runs over the integers only: if that is meant, give '{index} integer'"
        if whole.op == "diff" and index not in written.declared and (found := _ITEM.fullmatch(index)):
            if found[1] in written.matrices & whole.body.names:
                yield f"{index} is no entry of {found[1]}: write gradient(…, {found[1]})[{found[2]}]"
            if found[1] in sequences_in(problem.givens):
                yield f"{index} is no term of {found[1]}: differentiate by a name y, as gradient(body, y, point)"
    yield from _constant_derivatives(problem, written)
    if "gamma" not in written.declared and any(map(_SMALL_GAMMA.search, problem.typed)):
        yield "γ(…) is unclear: write Γ(…) for Euler's function, γ*(…) for a product, or give 'γ sequence'"
    inverted = (part.args[0] for part in applications(checked, "pinv"))
    if any(dimensions(inner)[1] == ONE for inner in inverted) and any(map(_PLUS.search, problem.typed)):
        yield "⁺ of a number or a vector is unclear: write pinv(x), or max(x, 0) for a positive part"


def tied(problem: Problem, whole: Binder, *, either_side: bool) -> Iterator[tuple[str, Term]]:
    """The names in its body that an equation sets to a formula in its index, each with that formula."""
    for fact in (*stated(problem.givens), *implication(problem.statement)[0]):
        if isinstance(fact, Relation) and fact.op == "==":
            for name, value in [(fact.left, fact.right), (fact.right, fact.left)][: 1 + either_side]:
                is_fixed = isinstance(name, Name) and name.name in whole.body.names - {*whole.bound}
                varies = whole.bound[0] in reached(value.names, problem.givens)
                if is_fixed and varies and name.names - value.names:
                    yield show(name), value


def subscripted(whole: Binder, written: Lookalikes) -> Iterator[str]:
    """A name such as a_n is one number, whatever n does."""
    for name in sorted(whole.body.names & written.undeclared):
        stem, _, index = name.rpartition("_")
        if stem and index in whole.bound:
            yield (
                f"{name} is one name, which does not vary with {index}: declare {stem} and write "
                f"{stem}({index}) or {stem}[{index}], or give '{name} real' for a constant"
            )


def _counts(whole: Binder, problem: Problem) -> bool:
    """Whether a reader takes its index for an integer."""
    [index] = whole.bound
    integers = {name for name in whole.all_names if Property(Name(name), "integer") in problem.givens}
    if index in integers or index in integer_uses(whole.body):
        return True
    are_counts = any(_INDEX.fullmatch(name.lower()) or name in integers for name in whole.args[1].names)
    return bool(_INDEX.fullmatch(index) or are_counts) and Property(Name(index), "real") not in problem.givens


def _constant_derivatives(problem: Problem, written: Lookalikes) -> Iterator[str]:
    """Nobody means 0 by the derivative of f, or of f(a)."""
    derivatives = [part for part in written.parts if is_binder(part, *DERIVATIVES)]
    varied = {whole.bound[0] for whole in derivatives}
    functions = {given.name for given in problem.givens if isinstance(given, Definition) and given.parameters}
    functions |= {v.name for v in problem.variables if v.unknown and v.unknown.kind == "function"}
    for whole in derivatives:
        [index], body = whole.bound, whole.body
        match body:
            case _ if index in reached(body.names, problem.givens):
                pass
            case Name(name) if name in written.undeclared - varied:
                yield f"{name} is not known to vary with {index}: define it with :=, or give '{name} real'"
            case Apply("call", (Name(name), *_)) if name in functions:
                yield (
                    f"{show(body)} does not vary with {index}: the derivative at a point a is "
                    f"diff(body, {index}, 1, a) or gradient(body, {index}, a)"
                )
