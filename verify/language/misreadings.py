"""What has one meaning in the language, and may have another for a reader.

It is refused if nearly every reader would take it otherwise. The rest gets a note, which changes no verdict.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from verify.errors import InputError
from verify.language.checker import integer_uses
from verify.language.fact_terms import implication, names_in, sides_of, stated, terms_of
from verify.language.lookalikes import Lookalikes
from verify.language.orders import bound_of
from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.recursion import deep_recursion
from verify.language.shapes import dimensions, shape
from verify.language.subscripts import sequences_in
from verify.language.substitution import reached
from verify.language.term_parts import applications, is_binder, op_of
from verify.language.tree import (
    DERIVATIVES,
    EXTREMES,
    ONE,
    ORDER_BINDERS,
    Apply,
    Binder,
    Chain,
    Definition,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    subterms,
)

_CONTINUOUS = (*DERIVATIVES, "integral")
_INDEX = re.compile(r"[i-n](_?\d+)?")
_ITEM = re.compile(r"(.+?)_?(\d+|(?<=_)[a-z](?:_.*)?)")
_PLUS = re.compile(r"(?<![0-9A-Z])⁺(?![⁰-⁹¹²³])")
_EULERS_LETTERS = frozenset("abnsxyz")  # the usual arguments of the Gamma function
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
        if whole.op in _CONTINUOUS:
            for name, value in _tied(problem, whole, either_side=False):
                yield (
                    f"{name} would be held fixed while {index} varies: for a function give "
                    f"'{name} := {show(value)}', and for a fixed {name} write '{show(value)} == {name}'"
                )
        if whole.op in (*_CONTINUOUS, *EXTREMES, *ORDER_BINDERS):
            yield from _subscripted(whole, written)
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


def _tied(problem: Problem, whole: Binder, *, either_side: bool) -> Iterator[tuple[str, Term]]:
    """The names in its body that an equation sets to a formula in its index, each with that formula."""
    for fact in (*stated(problem.givens), *implication(problem.statement)[0]):
        if isinstance(fact, Relation) and fact.op == "==":
            for name, value in [(fact.left, fact.right), (fact.right, fact.left)][: 1 + either_side]:
                is_fixed = isinstance(name, Name) and name.name in whole.body.names - {*whole.bound}
                varies = whole.bound[0] in reached(value.names, problem.givens)
                if is_fixed and varies and name.names - value.names:
                    yield show(name), value


def _subscripted(whole: Binder, written: Lookalikes) -> Iterator[str]:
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


@deep_recursion
def reading_notes(problem: Problem) -> list[str]:
    written = Lookalikes([problem.statement, *problem.givens])
    reals = {v.name for v in problem.variables if v.is_number and not v.integer}
    parts = list(subterms(*sides_of(problem.links)))
    binders = [part for part in parts if isinstance(part, Binder) and part.bound]
    notes = [
        *written.notes(),
        *written.daggers(problem.typed),
        *written.imaginary(reals, parts),
        *_capitals(parts, {name for name in written.unexplained & reals if _is_capital(name)}),
        *_real_limits(parts),
        *_rebound(problem),
        *_held_fixed(problem, binders),
        *(note for whole in binders for note in _subscripted(whole, written)),
        *_constant_bodies(binders, written.undeclared),
        *_like_derivatives(written),
        *_like_other_words(problem, written, parts),
        *_like_connectives(written.undeclared),
        *_like_items(problem, written.undeclared),
    ]
    return list(dict.fromkeys(notes))


def _held_fixed(problem: Problem, binders: list[Binder]) -> Iterator[str]:
    """A given holds at the point alone, so an equation does not make one name a function of another."""
    for whole in binders:
        for name, value in _tied(problem, whole, either_side=whole.op in _CONTINUOUS):
            index = whole.bound[0]
            yield f"{name} is held fixed while {index} varies; for a function give '{name} := {show(value)}'"
        [index, *_], names = whole.bound, whole.body.names
        if whole.op in ORDER_BINDERS:
            links = (link for given in problem.givens if isinstance(given, Chain) for link in given.links)
            for together in (names_in(link) for link in links if index in names_in(link)):
                for name in sorted(together & names - {index}):
                    yield f"{name} is held fixed while {index} runs, and the order's constant may depend on it"
        if whole.op == "gradient":
            said = (f.name for f in problem.assumptions if isinstance(f, Property) and show(f.term) == index)
            if any(word.endswith(("symmetric", "definite")) for word in said):
                yield f"the entries of {index} vary independently, though it is symmetric"


def _constant_bodies(binders: list[Binder], undeclared: frozenset[str]) -> Iterator[str]:
    for whole in binders:
        if whole.op in (*_CONTINUOUS, *EXTREMES, *ORDER_BINDERS):
            body = bound_of(whole)[0] if whole.op in ORDER_BINDERS else whole.body
            names = sorted(body.names & undeclared - integer_uses(body).keys())
            if whole.op in DERIVATIVES and whole.bound[0] not in body.names and not names and body.names:
                yield f"{whole.bound[0]} does not occur in {show(body)}, so its derivative is 0"
            if names and whole.bound[0] not in body.names:
                yield f"{', '.join(names)} cannot vary with {whole.bound[0]}; define a function with :="


def _like_derivatives(written: Lookalikes) -> Iterator[str]:
    for name in sorted(written.undeclared):
        stem, _, mark = name.rpartition("_")
        if stem in written.defined and mark in ("dot", "ddot", "prime"):
            yield f"{name} is read as a number of its own; for a derivative write diff({stem}, …)"
    for part in written.parts:
        match part:
            case Apply("/", (Name(top), Name(bottom))) if {top, bottom} <= written.undeclared:
                if top[0] == bottom[0] == "d" and bottom[1:].isalpha() and top[1:] in ("", *written.names):
                    yield f"{top}/{bottom} is read as a quotient; for a derivative write diff(…, {bottom[1:]})"


def _like_other_words(problem: Problem, written: Lookalikes, parts: list[Term]) -> Iterator[str]:
    ops = {*map(op_of, parts)}
    reals = written.unexplained & {v.name for v in problem.variables if not v.integer}
    may_be_step = "gamma" in ops and ops.isdisjoint({"factorial", "binomial", "integral", "pi"})
    for part in written.parts:
        match part:
            case Apply("call", (Name("gamma"), inner)) if inner.names - _EULERS_LETTERS and may_be_step:
                yield "gamma(…) is read as Euler's Gamma(…); for a step size give 'gamma sequence'"
            case Apply("call", (Name("mod"), top, bottom)) if (
                top.names & reals and not top.names & bottom.names
            ):
                listed = ", ".join(sorted((top.names | bottom.names) & reals))
                yield f"a remainder is taken of any real {listed}; for integers give '{listed} integer'"
            case Apply("min" | "max" as op, (body, Name(index), _, _)) if index in body.names:
                yield f"{op}(…) is read as that of four numbers; over integers {index} write {op}imum(…)"
    match problem.statement:
        case Chain((left, Apply("call", (Name("mod"), _, _))), ("==",)) if "mod" not in left.names:
            if any(r"\bmod" in text for text in problem.typed):
                yield r"\bmod is read as the remainder of the right side; for a congruence write \pmod"


def _like_connectives(undeclared: frozenset[str]) -> Iterator[str]:
    for word in sorted(undeclared & {"and", "or"}):
        yield f"{word} is read as a name, in a product; to join two facts write (…) {word} (…)"


def _like_items(problem: Problem, undeclared: Collection[str]) -> Iterator[str]:
    sequences = sequences_in(problem.givens)
    for name in sorted(undeclared):
        stem, _, index = name.rpartition("_")
        if stem in sequences and (index.isdecimal() or len(index) == 1):
            yield f"{name} is read as a number of its own; for the sequence write {stem}({index})"


def _is_capital(name: str) -> bool:
    return name[0].isupper() and not name[1:2].isalpha()


def _capitals(parts: list[Term], capitals: Collection[str]) -> Iterator[str]:
    """Those that are multiplied by one another or by a matrix, where it matters that numbers commute."""

    def within(term: Term) -> set[str]:
        match term:
            case Name(name) if name in capitals:
                return {name}
            case Apply("+" | "-" | "*" | "neg", args):
                return set().union(*map(within, args))
            case Apply("^" | "/", (first, _)):
                return within(first)
        return set()

    found: set[str] = set()
    for part in parts if capitals else ():
        match part:
            case Apply("*", (left, right)):
                first, second = within(left), within(right)
                if (first or _is_unknown_matrix(left)) and (second or _is_unknown_matrix(right)):
                    found |= (first | second) if shape(part) or len(first | second) > 1 else set()
            case Apply("^", (base, _)) if len(within(base)) > 1:
                found |= within(base)
    if names := ", ".join(sorted(found)):
        taken = "are taken for numbers, which commute" if len(found) > 1 else "is taken for a number"
        yield f"{names} {taken}; for a matrix give '{names} matrix(n, n)'"


def _is_unknown_matrix(term: Term) -> bool:
    return bool(shape(term)) and any(isinstance(part, MatrixName) for part in subterms(term))


def _real_limits(parts: list[Term]) -> Iterator[str]:
    limits = (part for part in parts if is_binder(part, "limit"))
    for index in sorted({limit.bound[0] for limit in limits if limit.bound[0] in integer_uses(limit.body)}):
        yield f"{index} is real, but stands where an integer is needed; for a sequence give '{index} integer'"


def _rebound(problem: Problem) -> Iterator[str]:
    """An abbreviation is read where it is used. That surprises where it then means two things."""
    definitions = {given.name for given in problem.givens if isinstance(given, Definition)}
    written = terms_of(problem.statement)
    unbound = (part.name for part in subterms(*written, under_binders=False) if isinstance(part, Name))
    outside = reached(frozenset(unbound), problem.givens)
    for part in subterms(*written):
        if isinstance(part, Binder) and part.op != "limit":
            for name in sorted((part.body.names - {*part.bound}) & definitions):
                for index in sorted(reached(frozenset({name}), problem.givens) & {*part.bound}):
                    if index in definitions or name in outside:
                        place = "'for all'" if part.op in ("all", "every") else f"{part.op}(…)"
                        yield f"inside {place}, the {index} in {name} is read as its index"
