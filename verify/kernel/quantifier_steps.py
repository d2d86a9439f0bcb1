"""`for all`: showing it, and using it."""

from __future__ import annotations

from verify.kernel.premises import Step
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import DEFINED, INFINITIES, QUANTIFIERS, as_matrix, defined, put
from verify.language.definedness import can_be_undefined
from verify.language.fact_terms import as_fact
from verify.language.shapes import dimensions
from verify.language.tree import HOLDS, ONE, Binder, Fact, Name, Property, Relation, Term


def quantifier(fact: Fact) -> Binder | None:
    """Of a fact `… for all …`, or of the fact that such a one is defined."""
    whole = fact.term if isinstance(fact, Property) and fact.name in (HOLDS, DEFINED) else None
    return whole if isinstance(whole, Binder) and whole.op in QUANTIFIERS else None


def range_of(whole: Binder, value: Term) -> list[Fact]:
    if whole.op == "every":
        return []
    ends = zip((">=", "<="), whole.args, strict=True)
    return [
        Property(value, "integer"),
        *(Relation(op, value, end) for op, end in ends if end not in INFINITIES),
    ]


def said_at(fact: Fact, whole: Binder, value: Term | None = None) -> Fact:
    """What the fact, whose quantifier is `whole`, says of one value; by default, of the bound name itself."""
    is_defined = isinstance(fact, Property) and fact.name == DEFINED
    return put(
        defined(whole.body) if is_defined else as_fact(whole.body), {whole.bound[0]: value} if value else {}
    )


def generalisation(step: Step) -> None:
    """What holds of a name of which nothing else is assumed holds of all its values."""
    if not ((whole := quantifier(step.fact)) and step.fact == Property(whole, HOLDS)):
        raise Rejected("it must say that a fact holds for all values")
    require_everywhere(step, whole)


def require_everywhere(step: Step, whole: Binder) -> None:
    """An integer takes a fresh name. Any other keeps its own, which says whether it is a matrix."""
    if whole.op == "all":
        [name] = step.fresh_names(1)
        step.require_under([name], range_of(whole, Name(name)), said_at(step.fact, whole, Name(name)))
    else:
        step.require_under(whole.bound, [], said_at(step.fact, whole))


def instance(step: Step) -> None:
    """What holds, or is defined, for all values is so at `value`."""
    value = step.term("value")
    for used in list(step.uses):
        whole = quantifier(used.fact)
        if whole and dimensions(as_matrix(value)) == ((whole.op == "every" and whole.args) or (ONE, ONE)):
            step.setting.meter.spend(whole.weight)
            if said_at(used.fact, whole, value) == step.fact:
                if used.fact == defined(whole) and can_be_undefined(value):
                    step.require(defined(value))  # an undefined term has a value too
                return step.require(*range_of(whole, value))
    raise Rejected("no fact that it uses says so of that value")
