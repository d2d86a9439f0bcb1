"""Orders of growth. Each comes down to bounds `A <= O(B)` and `A <= o(B)` as a name tends to oo."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeGuard

from verify.language.checker import Checker
from verify.language.definedness import can_be_undefined
from verify.language.fact_terms import held, map_sides, names_in
from verify.language.input_limits import rational_value
from verify.language.printer import show
from verify.language.shapes import describe, linear_form, shape, tidy
from verify.language.substitution import fresh, replace, substitute
from verify.language.term_parts import INFINITIES, applications, is_a, is_binder, op_of, without
from verify.language.tree import (
    FLIPPED,
    HOLDS,
    INFINITY,
    ONE,
    ORDER_BINDERS,
    ORDERS,
    PI,
    SIDES,
    ZERO,
    Apply,
    Binder,
    Fact,
    Given,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
    subterms,
    total,
)

Bound = tuple[Term, str, Term]  # A, O or o, and B
_FORMS = "A == O(B), A == C + O(B), A <= C + O(B), A >= C + Omega(B) or A ~ B"


def order_in(fact: Fact | Given) -> Binder | None:
    return whole if is_binder(whole := held(fact), *ORDER_BINDERS) else None


def bound_of(whole: Binder) -> Bound:
    """Of a checked order."""
    left, right = children(whole.body)
    return left, op_of(right), children(right)[0]


def gap_of(whole: Binder) -> Term:
    left, _, right = bound_of(whole)
    return left - right


def bounded(name: str, left: Term, word: str, right: Term, op: str = "as") -> Fact:
    return Property(Binder(op, (name,), apply("<=", left, apply(word, right)), (INFINITY,)), HOLDS)


def without_abs(term: Term) -> Term:
    return without("abs", term)


def subsequences(whole: Binder) -> list[Term]:
    """Ways to oo along which a checked order may be seen to fail: the name, its parities, and the crests of waves."""
    x, parts = Name(whole.bound[0]), [part for part in subterms(whole.body) if isinstance(part, Apply)]
    ops = {part.op for part in parts if x.name in part.names}
    is_signed = any(part.op == "^" and x.name in part.args[1].names for part in parts)
    n = apply("floor", x)
    found = [x, *[2 * n, 2 * n + 1] * bool(is_signed or ops & {"floor", "ceil", "sin", "cos"})]
    if whole.op == "as":
        found += [n + ONE / 2] * bool(ops & {"floor", "ceil"})
        found += [2 * PI * n + turn for turn in (ZERO, PI / 2, PI, -PI / 2) if ops & {"sin", "cos"}]
    return found


def failure_text(whole: Binder, way: Term, along: Term, limit: str) -> str:
    """How a checked order fails, in the terms of the statement: `way` is the target that it stands for."""
    [name], (left, _, right) = whole.bound, bound_of(whole)
    moved = approach(way, Name(name))
    top, bottom = (replace(side, {moved: Name(name)}) for side in (left, right))
    where = f"as {name} -> {show(way)}"
    if along != Name(name):
        index = Name(fresh("m", (), whole))
        where += f" along {show(approach(way, replace(along, {apply('floor', Name(name)): index})))}"
    if right == ZERO:
        return f"{show(top)} stays positive {where}"
    return f"{show(top if without_abs(bottom) == ONE else top / _size(bottom))} {limit} {where}"


def is_order_term(term: Term) -> TypeGuard[Apply]:
    return is_a(term, *ORDERS)


def _has_order(*terms: Term) -> bool:
    return bool(applications(terms, *ORDERS))


def approach(target: Term, x: Term) -> Term:
    """What tends to the target, which is infinite or has a side, as x tends to oo."""
    match target:
        case Apply(side, (point,)) if side in SIDES:
            if point == ZERO:
                return 1 / x if SIDES[side] == "+" else -(1 / x)
            return apply(SIDES[side], point, 1 / x)
    return x if target == INFINITY else -x


def checked_target(checker: Checker, target: Term) -> Term:
    return apply(target.op, checker.number(target.args[0])) if is_a(target, *SIDES) else checker.end(target)


def order_links(checker: Checker, whole: Binder, givens: Sequence[Fact]) -> Iterator[Fact]:
    """The checked bounds that a parsed order stands for, on each of its `ways`."""
    [name] = whole.bound
    if name in {*checker.matrices, *checker.definitions}:
        raise checker.fail(f"only a number can tend to a point, and {name} is not one", whole)
    if name in (target := checked_target(checker, whole.args[0])).names:
        raise checker.fail(f"the point that {name} tends to cannot depend on {name}", whole)
    checker.bound = (name,)
    bounds = _bounds(checker, whole)
    gaps = [left - right for left, _, right in bounds]
    counts = any(checker.counts(name, gap) for gap in gaps) or (
        name not in checker.reals and any(_is_unrounded(name, count) for count in _counts_in(*gaps))
    )
    if counts and target not in INFINITIES:
        raise checker.fail(f"{name} is an integer, so it can only tend to oo", whole)
    for way in ways(whole, givens):
        moved = {name: approach(checked_target(checker, way), Name(name))}
        for left, word, right in bounds:
            excess, scale = (substitute(side, moved) for side in (_holding(name, left, target, right), right))
            yield bounded(name, excess, word, scale, ORDER_BINDERS[counts])


def _counts_in(*terms: Term) -> Iterator[Term]:
    """What must be an integer, though it is no index: the exponent of a matrix or of -1, and k in binomial(x, k)."""
    for part in subterms(*terms, under_binders=False):
        match part:
            case Apply("^", (base, count)) if shape(base) or (rational_value(base) or 0) < 0:
                yield count
            case Apply("binomial", (_, count)):
                yield count


def _is_unrounded(name: str, term: Term) -> bool:
    """(-1)^floor(x) asks nothing of x."""
    if name not in term.names or is_a(term, "floor", "ceil"):
        return False
    return term == Name(name) or any(_is_unrounded(name, child) for child in children(term))


def ways(whole: Binder, givens: Sequence[Fact]) -> list[Term]:
    """A point is approached from both sides, unless a given keeps the name to one."""
    [name], [target] = whole.bound, whole.args
    if target in INFINITIES or is_a(target, *SIDES):
        return [target]
    said = {op[0] for fact in givens for op, end in _bounds_on(name, fact) if tidy(end - target) == ZERO}
    kept = [side for side, sign in zip(SIDES, "><", strict=True) if sign in said]
    return [apply(side, target) for side in kept or SIDES]


def one_sided_limit(checker: Checker, term: Binder) -> Term:
    [name], target = term.bound, checked_target(checker, term.args[0])
    body, _ = children(checker.binder(Binder("limit", (name,), term.body, (ZERO,), position=term.position)))
    x = fresh("u", (), target, body)
    moved = substitute(_holding(name, body, target), {name: approach(target, Name(x))})
    return Binder("limit", (x,), moved, (INFINITY,))


def _holding(name: str, term: Term, target: Term, *beside: Term) -> Term:
    """Were the name nowhere, nothing would be undefined where the target is."""
    is_absent = all(name not in part.names for part in (term, *beside))
    return term + 0 * Name(name) if is_absent and can_be_undefined(target) else term


def _bounds_on(name: str, fact: Fact) -> list[tuple[str, Term]]:
    """The fact solved for the name, if it is linear in that."""
    if not isinstance(fact, Relation):
        return []
    gap = fact.left - fact.right
    if not (slope := linear_form(gap).get(Name(name))):
        return []
    end = tidy(Name(name) - gap / slope)
    return [] if name in end.names else [(fact.op if slope > 0 else FLIPPED[fact.op], end)]


def refuse_ties(checker: Checker, whole: Binder, givens: Iterable[Fact]) -> None:
    """Under `eta <= 1/n` the writer does not mean eta to stay fixed as n grows. The givens are checked ones."""
    [name], target = whole.bound, checked_target(checker, whole.args[0])
    x, point = Name(name), children(target)[0] if is_a(target, *SIDES) else target
    distance = x if point in (ZERO, INFINITY) else x - point
    for fact in givens:
        if name in names_in(fact) and fact not in (Property(x, "integer"), Property(x, "real")):
            unsigned = map_sides(fact, lambda side: replace(side, {apply("abs", distance): distance}))
            if not any(_leaves_room(op, end, point) for op, end in _bounds_on(name, unsigned)):
                cause = f"the other names stay fixed as {name} runs freely, so '{show(fact)}' cannot be given"
                raise checker.fail(f"{cause}: define with := what varies with {name}", whole)


def _leaves_room(op: str, end: Term, point: Term) -> bool:
    """Whether the bound looks to hold near the point, as `h < r` and `h > -r` do near 0, and `h > r` does not."""
    if op in ("==", "!="):
        return op == "!="
    if point in INFINITIES:
        return (">" in op) == (point == INFINITY) or end == point
    return not end.names or all((factor > 0) == ("<" in op) for factor in linear_form(end - point).values())


def _bounds(checker: Checker, whole: Binder) -> list[Bound]:
    op, (first, second) = op_of(whole.body), children(whole.body)
    words = {part.op for part in applications([second], *ORDERS)}
    if _has_order(first) or len(words) != (op != "~") or op not in ("~", "==", "<=", ">="):
        raise checker.fail(f"an order is written {_FORMS}", whole)
    if op == "~":
        gap, scale = _gap(checker, first, second), _magnitude(checker, second)
        return [(_size(gap), "o", scale)]
    [word] = words
    centre, scales = _split(checker, second)
    gap = _gap(checker, first, centre or ZERO)
    sizes = [_magnitude(checker, scale) for scale in scales]
    scale = sizes[0] if len(sizes) == 1 else total(map(_size, sizes))
    if word in ("Omega", "Theta") and len(sizes) > 1:
        raise checker.fail(f"{word} can stand only once", whole)
    if op == "==":
        above: list[Bound] = [(_size(gap), word.replace("Theta", "O"), scale)] * (word != "Omega")
        return above + [(_size(scale), "O", _size(gap) if shape(gap) else gap)] * (word in ("Omega", "Theta"))
    if shape(gap):
        raise checker.fail(f"{op} compares numbers, and this is {describe(gap)}: take its norm", first)
    excess = gap if op == "<=" else -gap
    if word in ("O", "o") and (op == "<=" or not is_order_term(second)):
        return [(excess, word, scale)]
    *_, last = children(second) if not is_order_term(second) else (second,)
    signs = ("-", "neg") if op == "<=" else ("+", "Omega")
    if word == "Omega" and is_order_term(last) and op_of(second) in signs:
        return [(_size(scale), "O", gap), (excess, "O", ZERO)]
    raise checker.fail(f"O bounds from above and Omega from below: write {_FORMS}", whole)


def _gap(checker: Checker, first: Term, second: Term) -> Term:
    if second == ZERO:
        return checker.value(first)
    checker.fact(Relation("==", first, second))  # for its message, if the shapes differ
    return checker.term(Apply("-", (first, second), position=first.position))


def _size(term: Term) -> Term:
    return term if is_a(term, "abs", "norm") else apply("norm" if shape(term) else "abs", term)


def _magnitude(checker: Checker, term: Term) -> Term:
    return _size(checked) if shape(checked := checker.value(term)) else checked


def _split(checker: Checker, term: Term) -> tuple[Term | None, list[Term]]:
    """The term without its orders, and what stands in each of them, with its factors."""
    if is_order_term(term) and not _has_order(*term.args):
        return None, [*term.args]
    if not _has_order(term):
        return term, []
    match term:
        case Apply("neg", (inner,)):
            centre, scales = _split(checker, inner)
            return centre and -centre, scales
        case Apply("+" | "-" as op, args):
            (left, first), (right, second) = (_split(checker, arg) for arg in args)
            if left and right:
                return Apply(op, (left, right), position=term.position), first + second
            return left or (right and (right if op == "+" else -right)), first + second
        case Apply("*" | "/" as op, (left, right)) if not _has_order(right):
            centre, scales = _split(checker, left)
            return centre and _scaled(op, centre, right), [_scaled(op, scale, right) for scale in scales]
        case Apply("*", (left, right)) if not _has_order(left):
            centre, scales = _split(checker, right)
            return centre and _scaled("*", left, centre), [_scaled("*", left, scale) for scale in scales]
    raise checker.fail("an order can only be added, or multiplied by a factor, as in C*(1 + O(B))", term)


def _scaled(op: str, left: Term, right: Term) -> Term:
    return left if right == ONE else right if (op, left) == ("*", ONE) else apply(op, left, right)
