"""Givens solved for one value of a sequence or random variable, and the recurrences among them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from verify.language.shapes import shape
from verify.language.substitution import replace, substitute
from verify.language.term_parts import applications, binders, is_a, is_binder
from verify.language.tree import (
    FLIPPED,
    INFINITY,
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Binder,
    Name,
    Number,
    Term,
    Unknown,
    apply,
    children,
    subterms,
)
from verify.numeric.givens.solving import CURVED, degree_in

INDEX = Name("the index")  # no name of a user's has a space


@dataclass(frozen=True)
class Solved:
    """A fact's border lies where `atom` is `value`; if `given` is not None, where its mean given those is."""

    atom: Apply
    value: Term
    op: str
    given: tuple[Term, ...] | None = None
    is_only: bool = True  # False for one root of two


@dataclass(frozen=True)
class Rule:
    """From `low + offset` on, the sequence `name` at INDEX may be `value`, which is the border of `source`."""

    name: str
    value: Term
    source: Term
    low: Term
    offset: int
    op: str
    is_exact: bool  # the given holds where the sequence has this value
    is_forced: bool  # and it is an equation, so no terms are chosen where it applies

    @property
    def reads_the_start(self) -> bool:
        return any(owner(atom).name == self.name and index_of(atom) == ZERO for atom in atoms_in(self.value))


@lru_cache(maxsize=4096)
def atoms_in(term: Term) -> tuple[Apply, ...]:
    return tuple(applications([term], "value"))


def owner(atom: Apply) -> Unknown:
    assert isinstance(atom.args[0], Unknown)
    return atom.args[0]


def index_of(atom: Apply) -> Term:
    return ZERO if owner(atom).kind == "random" else atom.args[1]


def offset(index: Term, name: str) -> int | None:
    """The integer c, if the index is `name` + c."""
    match index:
        case Name(own) if own == name:
            return 0
        case Apply("+" | "-" as op, (rest, Number(step))) if step.denominator == 1:
            inner = offset(rest, name)
            return None if inner is None else inner + int(step if op == "+" else -step)
        case Apply("+", (Number() as step, rest)):
            return offset(rest + step, name)
    return None


def _shifted(name: Name, step: int) -> Term:
    return name + step if step > 0 else name - -step if step else name


def tidied(term: Term, name: str) -> Term:
    """With each index that is `name` + c written in one way."""
    swaps: dict[Term, Term] = {}
    for index in map(index_of, atoms_in(term)):
        if (step := offset(index, name)) is not None:
            swaps[index] = _shifted(Name(name), step)
    return replace(term, swaps)


def without_outcomes(fact: Term) -> Term:
    is_sure = is_binder(fact, "every") and fact.bound == (OUTCOME.name,)
    return children(fact)[0] if is_sure else fact


def _undone(side: Term, goal: Term, target: Term) -> Term | None:
    """What `target`, which stands once in `side`, must be for that to equal `goal`."""
    if side == target:
        return goal
    match side:
        case Apply("neg", (inner,)):
            return _undone(inner, -goal, target)
        case Apply("+" | "-" | "*" | "/" as op, (left, right)):
            is_left = target in subterms(left)
            inner, other = (left, right) if is_left else (right, left)
            if op == "+":
                return _undone(inner, goal - other, target)
            if op == "-":
                return _undone(inner, goal + other if is_left else other - goal, target)
            if not shape(other) and (op == "*" or is_left):
                return _undone(inner, goal / other if op == "*" else goal * other, target)
    return None


def _isolated(left: Term, right: Term, target: Term) -> Term | None:
    for side, goal in ((left, right), (right, left)):
        found = _undone(side, goal, target) if target in subterms(side) else None
        if found is not None and target not in subterms(found):
            return found
    degree = CURVED if shape(left) else degree_in(left - right, target)
    if degree not in (1, 2):
        return None
    rest, above, below = (_put(left - right, target, value) for value in (ZERO, ONE, -ONE))
    if degree == 1:
        return rest / (rest - above)
    bend, tilt = (above + below) / 2 - rest, (above - below) / 2
    # The larger root, as in the usual recurrences for a momentum.
    return apply("sqrt", (tilt / (2 * bend)) ** 2 - rest / bend) - tilt / (2 * bend)


def _put(term: Term, target: Term, value: Term) -> Term:
    if term == target or not isinstance(term, Apply):
        return value if term == target else term
    return apply(term.op, *(_put(arg, target, value) for arg in term.args))


@lru_cache(maxsize=512)
def solutions(fact: Term) -> tuple[Solved, ...]:
    return tuple(_solutions(fact))


def _solutions(fact: Term) -> Iterator[Solved]:
    match fact:
        case Apply("subgradient", (Apply("value") as atom, function, place)):
            # At a kink, a convex member's `grad` is one of its subgradients.
            yield Solved(atom, apply("grad", function, place), "==")
        case Apply(op, (left, right)) if op in FLIPPED and op != "!=":
            for target in subterms(left, right, under_binders=False):
                given: tuple[Term, ...] | None
                match target:
                    case Apply("value") as atom:
                        given = None
                    case Binder("E", _, Apply("value") as atom):
                        given = ()
                    case Binder("E given", _, Apply("together", (Apply("value") as atom, *conditions))):
                        given = tuple(conditions)
                    case _:
                        continue
                if (value := _isolated(left, right, target)) is not None:
                    yield Solved(atom, value, op, given, degree_in(left - right, target) != 2)


def _candidates(fact: Term) -> Iterator[Rule]:
    if not (is_binder(fact, "all") and fact.args[0] != -INFINITY):
        return
    [name] = fact.bound
    for solved in solutions(fact.body):
        if (shift := offset(index_of(solved.atom), name)) is None:
            continue
        index = _shifted(INDEX, -shift)
        value = tidied(substitute(solved.value, {name: index}), INDEX.name)
        is_sure = OUTCOME.name in solved.atom.names or OUTCOME.name not in value.names
        if is_sure and needs(value) is not None:
            is_closed, owned = solved.op in ("==", "<=", ">="), owner(solved.atom).name
            is_exact = is_closed and solved.given is None and len(children(fact.body)) == 2
            is_forced = is_exact and solved.op == "==" and (solved.is_only or bool(atoms_in(value)))
            yield Rule(owned, value, fact, fact.args[0], shift, solved.op, is_exact, is_forced)


def needs(value: Term) -> set[str] | None:
    """The sequences that a rule reads at INDEX itself; None unless all else that it reads is earlier."""
    found: set[str] = set()
    match value:
        case Apply("value") if owner(value).kind != "random":
            step = offset(index_of(value), INDEX.name)
            if step is None:
                return found if index_of(value) == ZERO else None
            return None if step > 0 else {owner(value).name} if step == 0 else found
        case Binder("sum" | "prod", (name,), body, (_, high)):
            # The last term reads the latest values.
            return needs(substitute(body, {name: high}))
    for child in children(value):
        if (inner := needs(child)) is None:
            return None
        found |= inner
    return found


@lru_cache(maxsize=64)
def rules_of(facts: tuple[Term, ...], names: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[Rule, ...]]:
    """An order of the names, and the rules that read at their own index only names that come earlier in it."""
    rules = [rule for fact in facts for rule in _candidates(fact)]
    rules.sort(key=lambda rule: (not rule.is_forced, rule.op != "==", not _is_alone(rule)))
    before: dict[str, set[str]] = {name: set() for name in names}
    kept: list[Rule] = []
    for rule in rules:
        read = needs(rule.value) or set()
        is_taken = any(r.source == rule.source or (r.name == rule.name and r.is_forced) for r in kept)
        if is_taken or rule.name in _reached(read, before):
            continue
        before[rule.name] |= read
        kept.append(rule)
    return tuple(sorted(names, key=lambda name: len(_reached({name}, before)))), tuple(kept)


def _is_alone(rule: Rule) -> bool:
    """Whether the given has the rule's sequence as its left side, as a definition does."""
    left = children(children(rule.source)[0])[0]
    return is_a(left, "value") and owner(left).name == rule.name


def _reached(names: set[str], before: dict[str, set[str]]) -> set[str]:
    return names.union(*(_reached(before[name], before) for name in names))


@lru_cache(maxsize=1024)
def offsets(name: str, *terms: Term) -> tuple[int, ...]:
    """Of the indices in the terms that are `name` + c, from the least."""
    last_terms = [substitute(part.body, {part.bound[0]: part.args[1]}) for part in binders(terms, "sum")]
    steps = (offset(index_of(atom), name) for term in (*terms, *last_terms) for atom in atoms_in(term))
    return tuple(sorted({step for step in steps if step is not None} or {0}))
