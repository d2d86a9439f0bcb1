"""The slips that a pen makes: every statement that is one small edit away from a given one."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, pairwise, zip_longest
from typing import TypeVar

from verify.language.fact_terms import as_term, held, is_joined, joined, terms_of
from verify.language.orders import is_order_term, order_in
from verify.language.printer import PRODUCT, precedence, show
from verify.language.substitution import replace
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    FLIPPED,
    HOLDS,
    INFINITY,
    ONE,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    Name,
    Number,
    Property,
    Statement,
    Term,
    children,
    map_children,
    number,
    product,
    subterms,
)
from verify.language.unknowns import written_as

_TWO = number(2)
_LOOSENED = {"<": "<=", ">": ">="}
_TIGHTENED = {"<=": "<", ">=": ">"}
_TWINS = {"norm1": "norm_oo", "norm_oo": "norm1", "maximum": "minimum", "minimum": "maximum"}
_TWINS |= {"sigma_min": "sigma_max", "sigma_max": "sigma_min"}
_SIZES = ("I", "ones", "zeros")

_Edited = TypeVar("_Edited", bound=Statement | Definition)
# What a part may become, given the operator above it: `side` for a whole side.
_Edit = Callable[[Term, str], Iterator[Term]]


def single_edits(statement: Statement) -> Iterator[tuple[str, Statement]]:
    """Each edit of a parsed statement once, with a description `KIND: old becomes new`, the likeliest first.

    The kinds are `direction`, `sign`, `transpose`, `order of factors`, `factor of 2`, `off by one`, `wrong word`,
    and last `relation`, which weakens an equation to an inequality. Shapes are not checked: some will not fit.
    """
    seen = {statement}
    for description, edited in _all_edits(statement):
        if edited not in seen:
            seen.add(edited)
            yield description, edited


def constant_edits(given: Given) -> Iterator[Given]:
    """It with one number changed, the smallest changes first; before those, with one bound made strict."""
    if isinstance(given, Chain):
        yield from (edited for _, edited in _relation_edits(given, "", _TIGHTENED))
    if isinstance(given, Chain | Property | Definition):
        for index, term in enumerate(terms_of(given)):
            yield from (with_term(given, index, new) for *_, new in everywhere(term, "side", _constants))


def with_term(given: _Edited, index: int, term: Term) -> _Edited:
    if isinstance(given, Chain):
        return dataclasses.replace(given, terms=(*given.terms[:index], term, *given.terms[index + 1 :]))
    return dataclasses.replace(given, term=term)


def _constants(term: Term, above: str) -> Iterator[Term]:
    """Factors and bounds. Another index would make another recurrence, and often a degenerate one."""
    if above in ("exponent", "+", "-", "call", "entry"):
        return
    match term:
        case Apply("*" | "/", (rest, Number(2))) | Apply("*", (Number(2), rest)):
            yield rest
        case Number(value) if value.denominator == 1 and (value or above != "side"):  # `L > 0` is a sign
            least = 2 if above in ("*", "denominator") else 1 if above == "/" else 0
            values = [value - 1, value + 1, *[value / 2] * (value % 2 == 0), 2 * value]
            yield from (number(new) for new in dict.fromkeys(values) if new >= least and new != value)


def _edits_under(whole: Binder) -> Iterator[tuple[str, Statement]]:
    """Of a fact that holds for all values of a name: the fact's own edits, and a later start."""

    def over(body: Term, *ends: Term) -> Statement:
        return Property(Binder(whole.op, whole.bound, body, ends), HOLDS)

    if whole.args and isinstance(start := whole.args[0], Number):
        later, [name] = number(start.value + 1), whole.bound
        description = f"off by one: {name} >= {show(start)} becomes {name} >= {show(later)}"
        yield description, over(whole.body, later, whole.args[1])
    for description, edited in _all_edits(written_as(whole.body)):
        yield description, over(as_term(edited), *whole.args)


def _edits_beside(whole: Binder) -> Iterator[tuple[str, Statement]]:
    """Of two facts under a connective: its weaker neighbour, and the edits of each fact in turn."""
    [left], right, op = whole.args, whole.body, whole.op
    if op == "and":
        yield "connective: and becomes or", Property(joined("or", left, right), HOLDS)
    if op == "<=>":
        yield "connective: <=> becomes =>", Property(joined("=>", left, right), HOLDS)
        yield "connective: only the converse holds", Property(joined("=>", right, left), HOLDS)
    rights = ((text, left, as_term(edited)) for text, edited in _all_edits(written_as(right)))
    lefts = ((text, as_term(edited), right) for text, edited in _all_edits(written_as(left)))
    for edit in chain.from_iterable(zip_longest(rights, lefts if op != "=>" else ())):
        if edit:
            yield edit[0], Property(joined(op, *edit[1:]), HOLDS)


def restated_order(whole: Binder, side: Term, sign: str = "") -> Statement:
    """With another right side, and perhaps another sign."""
    body = Apply(sign or op_of(whole.body), (children(whole.body)[0], side))
    return Property(Binder(whole.op, whole.bound, body, whole.args), HOLDS)


def _edits_of_order(whole: Binder) -> Iterator[tuple[str, Statement]]:
    """A slip in the main term; then a factor that the bound has lost, the mildest first; then a weaker word."""
    op, right, x = op_of(whole.body), children(whole.body)[1], Name(whole.bound[0])
    stating = partial(restated_order, whole)
    orders = [part for part in subterms(right) if is_order_term(part)]
    for kind, edit in EDITS:
        for old, new, side in everywhere(right, "side", edit):
            if {*orders} <= {*subterms(side)} and not is_order_term(old) and old != right:
                yield f"{kind}: {change_text(old, new)}", stating(side)
    if op == "~":
        for new in (2 * right, right / 2):
            yield f"factor of 2: {change_text(right, new)}", stating(new)
        yield "order: ~ becomes == Theta", stating(Apply("Theta", (right,)), "==")
    for old in orders[:1]:
        [bound] = old.args
        for kind, new in (*_weaker_bounds(old.op, bound, x, whole.args[0]), *_weaker_words(old.op, bound)):
            yield f"{kind}: {show(old)} becomes {show(new)}", stating(replace(right, {old: new}))


def _weaker_bounds(word: str, bound: Term, x: Name, target: Term) -> Iterator[tuple[str, Term]]:
    factors = (Apply("log", (x,)), Apply("sqrt", (x,)), x) if target == INFINITY else ()
    changed = [times(factor, bound) for factor in factors if word != "Omega"]
    changed += [bound / factor for factor in factors if word in ("Omega", "Theta")]
    if not factors and is_a(bound, "^") and isinstance(bound.args[1], Number):
        lower = bound.args[1].value - 1
        changed.append(bound.args[0] if lower == 1 else bound.args[0] ** lower)
    yield from (("order", Apply(word, (new,))) for new in changed)


def times(factor: Term, term: Term) -> Term:
    if is_a(term, "/"):
        return times(factor, term.args[0]) / term.args[1]
    return factor if term == ONE else product([factor, *factors_of(term)])


def _weaker_words(word: str, bound: Term) -> Iterator[tuple[str, Term]]:
    for other in {"o": ["O"], "Theta": ["O", "Omega"], "O": ["Omega"], "Omega": ["O"]}[word]:
        yield "direction" if "Omega" in (word, other) and word != "Theta" else "order", Apply(other, (bound,))


def _all_edits(statement: Statement) -> Iterator[tuple[str, Statement]]:
    if whole := held(statement):
        if is_joined(whole):
            yield from _edits_beside(whole)
        elif order := order_in(statement):
            yield from _edits_of_order(order)
        elif isinstance(whole, Binder):
            yield from _edits_under(whole)
        return
    terms = terms_of(statement)
    yield from _relation_edits(statement, "direction", _LOOSENED)
    yield from _relation_edits(statement, "direction", FLIPPED)
    for kind, edit in EDITS:
        # The later side is the one that was worked out, so it is the likelier to hold the slip.
        for index in reversed(range(len(terms))):
            for old, new, side in everywhere(terms[index], "side", edit):
                yield f"{kind}: {change_text(old, new)}", with_term(statement, index, side)
    yield from _relation_edits(statement, "relation", {"==": ">="})
    yield from _relation_edits(statement, "relation", {"==": "<="})


def _relation_edits(statement: Statement, kind: str, to: dict[str, str]) -> Iterator[tuple[str, Statement]]:
    if isinstance(statement, Chain):
        for index, op in enumerate(statement.ops):
            if op in to:
                ops = (*statement.ops[:index], to[op], *statement.ops[index + 1 :])
                yield f"{kind}: {op} becomes {to[op]}", Chain(statement.terms, ops)


def everywhere(term: Term, above: str, edit: _Edit) -> Iterator[tuple[Term, Term, Term]]:
    """A part of `term`, what it becomes, and the whole of `term` with that one place changed."""
    if term == INFINITY or above in (*_SIZES, "head"):
        return
    for new in edit(term, above):
        yield term, new, new
    parts = children(term)
    for index, part in enumerate(parts):
        for old, new, changed in everywhere(part, _role(term, index), edit):
            edited = (*parts[:index], changed, *parts[index + 1 :])
            whole = _rebuilt(term, edited)
            # A lone number or name says little of where it stands: show it with its neighbours.
            yield (term, whole, whole) if old is part and old.weight <= 2 else (old, new, whole)


def _rebuilt(term: Term, parts: tuple[Term, ...]) -> Term:
    remaining = iter(parts)
    return map_children(term, lambda _: next(remaining))


def _role(term: Term, index: int) -> str:
    match term, index:
        case Apply("^"), 1:
            return "exponent"
        case Apply("/"), 1:
            return "denominator"
        case Apply("call"), 0:
            return "head"
        case Binder(), 0:
            return "body"
        case Binder("matrix" | "diff" | "gradient"), _:
            return "ones"
        case Binder(), _:
            return "bound"
    return term.op if isinstance(term, Apply) else ""


def change_text(old: Term, new: Term) -> str:
    match old, new:
        case Apply("+" | "-" as was, (left, right)), Apply("+" | "-" as now, same) if same == (left, right):
            if old.weight > 12:
                operand = show(right) if precedence(right) >= PRODUCT else f"({show(right)})"
                return f"… {was} {operand} becomes … {now} {operand}"
    return f"{show(old)} becomes {show(new)}"


def _signs(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("+" | "-" as op, (left, right)):
            yield Apply("-" if op == "+" else "+", (left, right))
            if op == "-":
                yield right - left
            elif precedence(left) >= PRODUCT and not is_a(factors_of(left)[0], "neg"):
                yield negated(left) + right
        case Apply("neg", (inner,)):
            yield inner
        case Number(value) if not value:
            return
    negative = any(is_a(factor, "neg") for factor in factors_of(term))
    if above in ("side", "exponent", "exp", "row", "body") and not negative and not is_a(term, "eig"):
        yield negated(term)


def _transposes(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("T", (inner,)):
            yield inner
        case Name() | Apply("^", (_, Apply("neg"))) if above in ("side", "*", "+", "-", "neg", "row"):
            yield term.T
        case Apply("*" | "neg") if above == "side" and len(term.names) > 1:
            yield term.T


def _swaps(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("call", (Name("kron") as word, left, right)):
            yield Apply("call", (word, right, left))
        case Apply("*", (Apply("^", (Apply("det") as left, first)), Apply("^", (right, second)))):
            yield left**second * right**first
    if above != "*" and len(factors := factors_of(term)) > 1:
        for index, (first, second) in enumerate(pairwise(factors)):
            if first.names and second.names:
                yield product([*factors[:index], second, first, *factors[index + 2 :]])
        if len(factors) > 2 and all(factor.names for factor in factors):
            yield product(reversed(factors))


def _twins(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("call", (Name(word), *args)) if word in _TWINS:
            yield Apply("call", (Name(_TWINS[word]), *args))
        case Apply(op, args) if op in _TWINS:
            yield Apply(_TWINS[op], args)
        case Binder(op, bound, body, ends) if op in _TWINS:
            yield Binder(_TWINS[op], bound, body, ends)


def _twos(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("*" | "/", (rest, Number(2))) | Apply("*", (Number(2), rest)):
            yield rest
        case Number(value) if value and above != "exponent":
            yield number(2 * value)
            if value % 2 == 0 and (value > 2 or above not in ("*", "denominator")):
                yield number(value / 2)
    is_summand = above in ("+", "-") and precedence(term) >= PRODUCT
    whole = is_summand or above in ("side", "denominator", "exponent")
    if whole and not isinstance(term, Number) and not is_a(term, "eig"):
        factors = factors_of(term)
        if not isinstance(factors[0], Number):
            yield product([_TWO, *factors])
        if above != "denominator" and factors[0] != _TWO:
            yield term / _TWO


def _ones(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("+" | "-", (rest, Number(1))) | Apply("+", (Number(1), rest)):
            yield rest
        case Number(value) if value.denominator == 1:
            yield number(value + 1)
            if value > 1 or (value == 1 and above in ("bound", "side", "row")):
                yield number(value - 1)
        case Name() if above not in ("+", "-", "T"):
            yield term + ONE
            yield term - ONE
        case _ if above in ("side", "exponent", "bound") and not is_a(term, "eig"):
            yield term + ONE
            yield term - ONE


def factors_of(term: Term) -> list[Term]:
    """As they were written: a bracket is one factor."""
    return [*factors_of(term.args[0]), term.args[1]] if is_a(term, "*") else [term]


def negated(term: Term) -> Term:
    """The minus goes on the first factor, where the parser puts it."""
    if is_a(term, "*", "/"):
        return Apply(term.op, (negated(term.args[0]), term.args[1]))
    return -term


EDITS: tuple[tuple[str, _Edit], ...] = (
    ("sign", _signs),
    ("transpose", _transposes),
    ("order of factors", _swaps),
    ("factor of 2", _twos),
    ("off by one", _ones),
    ("wrong word", _twins),
)
