"""Whether some facts plainly say another already. It decides what is worth listing, and never a verdict."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from fractions import Fraction

from verify.language.input_limits import rational_value
from verify.language.shapes import linear_form, shape
from verify.language.tree import ONE, Apply, Fact, Property, Relation, Term

Form = dict[Term, Fraction]
_STEPS = 3  # as from 1 <= j <= k <= n to n >= 1


def plainly_implied(fact: Fact, known: Collection[Fact]) -> bool:
    """For a fact that says `term integer` or `term >= bound`; any other must be known as it is."""
    if fact in known:
        return True
    if isinstance(fact, Property):
        return fact.name == "integer" and _is_whole(fact.term, known)
    return fact.op == ">=" and _is_one_or_more(
        fact.left if fact.right == ONE else fact.left - fact.right + 1, known
    )


def _is_whole(term: Term, known: Collection[Fact]) -> bool:
    match term:
        case _ if Property(term, "integer") in known:
            return True
        case _ if (value := rational_value(term)) is not None:
            return value.denominator == 1
        case Apply("+" | "-" | "*" | "neg" | "min" | "max", args):
            return all(_is_whole(arg, known) for arg in args)
        case Apply("^", (base, exponent)):
            return (
                _is_whole(base, known) and _is_whole(exponent, known) and _is_one_or_more(exponent + 1, known)
            )
    return isinstance(term, Apply) and term.op in ("floor", "ceil")


def _is_one_or_more(term: Term, known: Collection[Fact]) -> bool:
    match term:
        case Apply("*" | "min" | "^", args) if all(_is_one_or_more(arg, known) for arg in args):
            return True
        case Apply("max", args) if any(_is_one_or_more(arg, known) for arg in args):
            return True
    return _follows(linear_form(term - 1), list(_nonnegative_forms(known)), _STEPS)


def _nonnegative_forms(known: Collection[Fact]) -> Iterator[Form]:
    for fact in known:
        if isinstance(fact, Relation) and fact.op != "!=" and not shape(fact.left):
            gap = fact.right - fact.left if "<" in fact.op else fact.left - fact.right
            yield linear_form(gap - 1 if fact.op in ("<", ">") and _is_whole(gap, known) else gap)
            if fact.op == "==":
                yield linear_form(-gap)


def _follows(form: Form, nonnegative: list[Form], steps: int) -> bool:
    """Whether `form` is a nonnegative constant plus positive multiples of at most `steps` of the others."""
    part = next((part for part, factor in form.items() if factor and part != ONE), None)
    if part is None:
        return form.get(ONE, 0) >= 0
    for other in nonnegative if steps else ():
        if other.get(part, 0) * form[part] > 0:
            ratio = form[part] / other[part]
            rest = {key: form.get(key, 0) - ratio * other.get(key, 0) for key in form | other}
            if _follows(rest, nonnegative, steps - 1):
                return True
    return False
