"""The first things to try: what is evident, definedness, identities, signs, and equals for equals."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import lru_cache

from verify.kernel.evident import SIGNS, Evident
from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED, compares_numbers, settle
from verify.language.definedness import is_infinite
from verify.language.fact_terms import names_in, sides
from verify.language.shapes import dimensions, is_spectrum, shape
from verify.language.term_parts import op_of
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    children,
    number,
)
from verify.prove.effort import Tier
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.staging import staged


@lru_cache(maxsize=16384)
def _is_evident(fact: Fact, *cited: Fact) -> bool:
    return Evident(cited).holds(fact)


def by_inspection(fact: Fact, ground: Ground) -> Line | None:
    """With no algebra: from one known fact, or from those that say which terms are integers."""
    if _is_evident(fact):
        return ground.step("evident", fact)
    names = names_in(fact)
    near = [line for line in ground.known if names_in(line.fact) <= names]
    if isinstance(fact, Property):
        near = [line for line in near if isinstance(line.fact, Property) and line.fact.name == "integer"]
        choices = [near] * (fact.name == "integer")
    else:
        own = {*sides(fact)}
        choices = [
            [line]
            for line in near
            if isinstance(line.fact, Relation) and not own.isdisjoint(sides(line.fact))
        ]
    for lines in choices:
        if _is_evident(fact, *(line.fact for line in lines)):
            return ground.step("evident", fact, *lines)
    return None


def by_factors(fact: Fact, ground: Ground) -> Line | None:
    """A product is not 0 if no factor is. Each may be known not to be, as it is spelled."""
    match fact:
        case Relation("!=", Apply("*", factors) as left, right) if right == ZERO and not shape(left):
            if all(lines := [ground.prove(Relation("!=", factor, ZERO), Tier.QUICK) for factor in factors]):
                return ground.step("evident", fact, *filter(None, lines))
    return None


def by_parts(fact: Fact, ground: Ground) -> Line | None:
    if not (isinstance(fact, Property) and fact.name == DEFINED) or is_infinite(term := fact.term):
        return None
    if not isinstance(term, Binder):
        parts = [line for line in ground.known if getattr(line.fact, "name", "") == DEFINED]
        return ground.step("defined", fact, *(line for line in parts if _is_needed(line, term)))
    return ground.step("defined", fact, names=[index.name for index in indices(term, ground)])


def _is_needed(line: Line, term: Term) -> bool:
    """Only a limit or a series is worth a given: anything else is defined by conditions that can be shown."""
    [part] = sides(line.fact)
    return is_infinite(part) and part.names <= term.names


def indices(binder: Binder, ground: Ground, *beside: Term) -> list[Name]:
    """Fresh names for its indices: their own, where those are not in use."""
    found: list[Name] = []
    for name in binder.bound:
        found.append(ground.fresh(name, binder, *beside, *found))
    return found


def by_normal_form(fact: Fact, ground: Ground) -> Line | None:
    if not isinstance(fact, Relation) or is_spectrum(fact.left) or fact.op not in SIGNS:
        return None
    if not compares_numbers(fact):
        return ground.same(fact.left, fact.right) if fact.op == "==" else None
    ratio, zero = ground.number(fact.left - fact.right)
    if fact.op == "==" and not ratio:
        return ground.by_form(fact, zero)
    form = ground.sign(ratio, weak=fact.op in ("<=", ">="))
    return ground.by_form(fact, form + zero) if form.signs <= SIGNS[fact.op] else None


def integer_in_normal_form(fact: Fact, ground: Ground) -> Line | None:
    if not (isinstance(fact, Property) and fact.name == "integer"):
        return None
    match fact.term:
        case Apply("+" | "-" | "*" | "neg" | "abs" | "min" | "max", args):
            if all(lines := [ground.prove(Property(arg, "integer")) for arg in args]):
                return ground.step("evident", fact, *filter(None, lines))
        case Apply("^", (base, power)):
            facts: list[Fact] = [
                Property(base, "integer"),
                Property(power, "integer"),
                Relation(">=", power, ZERO),
            ]
            if all(lines := [ground.prove(needed) for needed in facts]):
                return ground.step("evident", fact, *filter(None, lines))
    simple, equation = ground.simplified(fact.term)
    return (
        ground.equals(fact, ground.need(Property(simple, "integer")), equation)
        if simple != fact.term
        else None
    )


def like_known(fact: Fact, ground: Ground) -> Line | None:
    """A property that is known of an equal term."""
    if not isinstance(fact, Property) or fact.name == DEFINED:
        return None
    for line in ground.known:
        is_alike = isinstance(line.fact, Property) and line.fact.name == fact.name
        if is_alike and (equation := ground.same(sides(line.fact)[0], fact.term)):
            return ground.equals(fact, line, equation)
    return None


def chain_of_spectra(fact: Fact, ground: Ground) -> Line | None:
    """eig(A) == eig(B), through the equal spectra that are known."""
    if not (isinstance(fact, Relation) and fact.op == "==" and is_spectrum(fact.left)):
        return None
    links = [line for line in ground.known if op_of(line.fact) == "==" and is_spectrum(sides(line.fact)[0])]
    queue: deque[tuple[Term, list[Line]]] = deque([(fact.left, [])])
    while queue:
        here, so_far = queue.popleft()
        if equation := ground.same(children(here)[0], children(fact.right)[0]):
            return ground.equals(fact, *so_far, equation)
        for line in list(links):
            for near, far in (sides(line.fact), sides(line.fact)[::-1]):
                if line in links and (equation := ground.same(children(here)[0], children(near)[0])):
                    links.remove(line)
                    reached = ground.equals(Relation("==", fact.left, near), *so_far, equation)
                    queue.append((far, [ground.equals(Relation("==", fact.left, far), reached, line)]))
    return None


def is_sealed(atom: Term, ground: Ground) -> bool:
    """Whether it is a norm or an eigenvalue of a matrix, in a place where those are left as they stand."""
    if ground.opens_norms or not isinstance(atom, Apply):
        return False
    is_norm = atom.op == "norm" and ONE not in dimensions(atom.args[0])
    return is_norm or atom.op in ("rho", "lambda_max", "lambda_min")


def simpler_arguments(atom: Term, ground: Ground) -> Iterator[Line]:
    """The law that every atom obeys: its arguments can be rewritten."""
    if not isinstance(atom, Apply | Binder) or atom.op in (
        "*",
        "scalar",
        "trace",
        "tril",
        "diagonal",
        "ones",
        "matrix",
    ):
        return
    if not atom.args or is_sealed(atom, ground) or atom.op == "E given":
        return
    if shape(atom) and atom.args[-1] == number(-1):  # an inverse has laws of its own
        return
    args, equations = list(atom.args), []
    for place, arg in enumerate(atom.args):
        if is_infinite(atom) and place == len(args) - 1:
            break
        if staged(settle(arg), ground)[1] or ground.matrix(arg)[0] != ground.speller.matrix(settle(arg)):
            args[place], equation = ground.simplified(arg)
            equations.append(equation)
    if equations:
        changed = (
            Apply(atom.op, tuple(args))
            if isinstance(atom, Apply)
            else Binder(atom.op, atom.bound, atom.body, tuple(args))
        )
        yield ground.equals(Relation("==", atom, changed), *equations)
