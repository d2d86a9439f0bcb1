"""What a reader should know of how a problem was read, beyond the defaults that it lists."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from verify.language.checker import integer_uses
from verify.language.fact_terms import names_in, sides, terms_of
from verify.language.lookalikes import Lookalikes
from verify.language.misreadings import CONTINUOUS, subscripted, tied
from verify.language.orders import bound_of
from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.recursion import deep_recursion
from verify.language.shapes import shape
from verify.language.tree import (
    DERIVATIVES,
    EXTREMES,
    ORDER_BINDERS,
    Apply,
    Binder,
    Chain,
    Definition,
    MatrixName,
    Name,
    Property,
    Term,
    subterms,
)

_EULERS_LETTERS = frozenset("abnsxyz")  # the usual arguments of the Gamma function


@deep_recursion
def reading_notes(problem: Problem) -> list[str]:
    written = Lookalikes([problem.statement, *problem.givens])
    reals = {v.name for v in problem.variables if not (v.integer or v.shape or v.unknown)}
    parts = list(subterms(*(side for link in problem.links for side in sides(link))))
    binders = [part for part in parts if isinstance(part, Binder) and part.bound]
    notes = [
        *written.notes(),
        *written.daggers(problem.typed),
        *written.imaginary(reals, parts),
        *_capitals(parts, {name for name in written.unexplained & reals if _is_capital(name)}),
        *_real_limits(parts),
        *_rebound(problem),
        *_held_fixed(problem, binders),
        *(note for whole in binders for note in subscripted(whole, written)),
        *_constant_bodies(binders, written.undeclared),
        *_like_derivatives(problem, written),
        *_like_other_words(problem, written, parts),
        *(
            f"{word} is read as a name, in a product; to join two facts write (…) {word} (…)"
            for word in ("and", "or")
            if word in written.undeclared
        ),
        *_like_items(problem, written.undeclared),
    ]
    return list(dict.fromkeys(notes))


def _held_fixed(problem: Problem, binders: list[Binder]) -> Iterator[str]:
    """A given holds at the point alone, so an equation does not make one name a function of another."""
    for whole in binders:
        for name, value in tied(problem, whole, either_side=whole.op in CONTINUOUS):
            index = whole.bound[0]
            yield f"{name} is held fixed while {index} varies; for a function give '{name} := {show(value)}'"
        [index, *_], names = whole.bound, whole.body.names
        if whole.op in ORDER_BINDERS:
            for link in (
                link for given in problem.givens if isinstance(given, Chain) for link in given.links
            ):
                for name in sorted(names_in(link) & names - {index}) if index in names_in(link) else ():
                    yield f"{name} is held fixed while {index} runs, and the order's constant may depend on it"
        if whole.op == "gradient":
            said = (fact for fact in problem.assumptions if isinstance(fact, Property))
            if any(
                show(fact.term) == index and fact.name.endswith(("symmetric", "definite")) for fact in said
            ):
                yield f"the entries of {index} vary independently, though it is symmetric"


def _constant_bodies(binders: list[Binder], undeclared: frozenset[str]) -> Iterator[str]:
    for whole in binders:
        if whole.op in (*CONTINUOUS, *EXTREMES, *ORDER_BINDERS):
            body = bound_of(whole)[0] if whole.op in ORDER_BINDERS else whole.body
            names = sorted(body.names & undeclared - integer_uses(body).keys())
            if whole.op in DERIVATIVES and whole.bound[0] not in body.names and not names and body.names:
                yield f"{whole.bound[0]} does not occur in {show(body)}, so its derivative is 0"
            if names and whole.bound[0] not in body.names:
                yield f"{', '.join(names)} cannot vary with {whole.bound[0]}; define a function with :="


def _like_derivatives(problem: Problem, written: Lookalikes) -> Iterator[str]:
    defined = {given.name for given in problem.givens if isinstance(given, Definition)}
    for name in sorted(written.undeclared):
        stem, _, mark = name.rpartition("_")
        if stem in defined and mark in ("dot", "ddot", "prime"):
            yield f"{name} is read as a number of its own; for a derivative write diff({stem}, …)"
    for part in written.parts:
        match part:
            case Apply("/", (Name(top), Name(bottom))) if {top, bottom} <= written.undeclared:
                if top[0] == bottom[0] == "d" and bottom[1:].isalpha() and top[1:] in ("", *written.names):
                    yield f"{top}/{bottom} is read as a quotient; for a derivative write diff(…, {bottom[1:]})"


def _like_other_words(problem: Problem, written: Lookalikes, parts: list[Term]) -> Iterator[str]:
    ops = {part.op for part in parts if isinstance(part, Apply | Binder)}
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


def _like_items(problem: Problem, undeclared: Collection[str]) -> Iterator[str]:
    sequences = {v.name for v in problem.variables if v.unknown and v.unknown.kind.endswith("sequence")}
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
    limits = (part for part in parts if isinstance(part, Binder) and part.op == "limit")
    for index in sorted({limit.bound[0] for limit in limits if limit.bound[0] in integer_uses(limit.body)}):
        yield f"{index} is real, but stands where an integer is needed; for a sequence give '{index} integer'"


def _rebound(problem: Problem) -> Iterator[str]:
    """An abbreviation is read where it is used. That surprises where it then means two things."""
    definitions = {
        given.name: Binder("function", given.parameters, given.term, ())
        for given in problem.givens
        if isinstance(given, Definition)
    }
    written = terms_of(problem.statement)
    outside = _reached(frozenset().union(*(part.names for part in _unbound(written))), definitions)
    for part in subterms(*written):
        if isinstance(part, Binder) and part.op != "limit":
            for name in sorted((part.body.names - {*part.bound}) & definitions.keys()):
                for index in sorted(_reached(definitions[name].names, definitions) & {*part.bound}):
                    if index in definitions or name in outside:
                        place = "'for all'" if part.op in ("all", "every") else f"{part.op}(…)"
                        yield f"inside {place}, the {index} in {name} is read as its index"


def _unbound(terms: tuple[Term, ...]) -> Iterator[Term]:
    return (part for part in subterms(*terms, under_binders=False) if isinstance(part, Name))


def _reached(names: frozenset[str], definitions: Mapping[str, Term]) -> set[str]:
    """These names, and those that their definitions use in turn."""
    found, waiting = set(names), list(names)
    while waiting:
        if term := definitions.get(waiting.pop()):
            waiting += term.names - found
            found |= term.names
    return found
