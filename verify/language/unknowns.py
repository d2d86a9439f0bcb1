"""Terms and facts about unknown functions, sets, sequences and random variables, and when they are well formed.

A random variable is a function of one hidden number, OUTCOME. An expectation binds it, as a sum does its index, and
a given about random terms is stated `for all outcomes`. So substitution and freshness need no rule of their own.
"""

from __future__ import annotations

from collections.abc import Sequence

from verify.errors import InputError
from verify.language.derived_terms import DERIVED, WORDS
from verify.language.fact_terms import as_fact, as_term, names_in, sides
from verify.language.printer import show
from verify.language.shapes import describe, dimensions, shape, tidy_size
from verify.language.term_parts import is_a
from verify.language.tree import (
    HOLDS,
    ONE,
    OUTCOME,
    Apply,
    Binder,
    Chain,
    Fact,
    MatrixName,
    Name,
    Property,
    Statement,
    Term,
    Unknown,
    apply,
    children,
)

# What each argument is: the unknown by its kind, a `vector` of its length, a `number`, or a `column` of any length.
TERMS = {
    "call": ("function", "vector"),
    "grad": ("function", "vector"),
    "prox": ("function", "number", "vector"),
    "proj": ("set", "vector"),
}
FACTS = {
    "convex": ("function",),
    "differentiable": ("function",),
    "strongly convex": ("function", "number"),
    "smooth": ("function", "number"),
    "lipschitz": ("function", "number"),
    "minimizes": ("vector", "function"),
    "subgradient": ("vector", "function", "vector"),
    "in": ("vector", "set"),
    "uniform": ("random", "number", "number"),
    "weighted": ("random", "column"),
}
_VALUES = {"sequence": ("number",), "random": ("outcome",), "random sequence": ("number", "outcome")}
_DECLARED_AS = {"function": "function(n)", "set": "convex set(n)", "random": "random"}
MOMENTS = ("E", "Var")


def standing_for(unknown: Unknown) -> Term:
    """What its name means by itself."""
    return apply("value", unknown, OUTCOME) if unknown.kind == "random" else unknown


def behind(term: Term) -> Term:
    """The unknown, if the term is what its name means."""
    match term:
        case Apply("value", (Unknown(_, "random") as unknown, outcome)) if outcome == OUTCOME:
            return unknown
    return term


def without_outcome(term: Term) -> tuple[Term, ...]:
    """Of a random variable its unknown, and its index if it has one: a distribution is said of no one outcome."""
    match term:
        case Apply("value", (*subject, outcome)) if outcome == OUTCOME:
            return tuple(subject)
    return (term,)


def drawn_by(fact: Term) -> Apply | None:
    """The random index of which it gives the distribution."""
    match fact:
        case Apply("uniform", (*subject, _, _)) | Apply("weighted", (*subject, _)):
            return Apply("value", (*subject, OUTCOME))
    return None


def over_outcomes(op: str, *terms: Term) -> Term:
    """E[T], E[T | Z, …], which is itself random, or the fact that the terms are independent."""
    if op == "E" and len(terms) == 1:
        return Binder("E", (OUTCOME.name,), terms[0], ())
    is_conditional = op == "E"
    body = apply("together", *terms)
    return Binder("E given" if is_conditional else op, (OUTCOME.name,), body, (OUTCOME,) * is_conditional)


def surely(fact: Fact) -> Fact:
    if OUTCOME.name not in names_in(fact):
        return fact
    return Property(Binder("every", (OUTCOME.name,), as_term(fact), ()), HOLDS)


def written_as(fact: Term) -> Statement:
    """The statement that was parsed, of a fact that stands under `for all`."""
    match fact:
        case Apply("chain", links):
            terms = (children(links[0])[0], *(children(link)[1] for link in links))
            return Chain(terms, tuple(link.op for link in links if isinstance(link, Apply)))
    single = as_fact(fact)
    return single if isinstance(single, Property) else Chain(sides(single), (single.op,))


def called(head: Term, args: Sequence[Term]) -> Term:
    """`head(args)`, where the head is an unknown or a word of the language. For E and Var, the conditions follow."""
    match head:
        case Unknown(_, "function"):
            return apply("call", head, *args)
        case Unknown(_, "sequence" | "random sequence" as kind):
            return apply("value", head, *args, *[OUTCOME] * (kind != "sequence"))
        case Name("grad" | "prox" | "proj" as op):
            return apply(op, *args)
        case Name(op) | MatrixName(op) if op in DERIVED and WORDS.get(op) == len(args):
            return apply(op, *args)
        case Name("E"):
            return over_outcomes("E", *args)
        case Name("Var"):
            centred = args[0] - over_outcomes("E", *args)
            return over_outcomes("E", (apply("norm", centred) if shape(centred) else centred) ** 2, *args[1:])
    raise InputError(f"there is no function {show(head)}; for a product write {show(head)}*(…)")


def with_unknowns(node: Term) -> Term:
    """A node as it was parsed, whose arguments have their meanings already."""
    match node:
        case Apply("entry" | "call", (Name("E") as head, inner)):
            return called(head, inner.args if is_a(inner, "|") else [inner])
        case Apply("call", (Name("E" | "Var") | MatrixName("E" | "Var"), *_)):
            return node
        case Apply("call", (head, *args)):
            return called(head, args)
        case Apply("independent", args):
            return over_outcomes("independent", *args)
        case Apply("uniform" | "weighted" as op, (subject, *args)):
            return apply(op, *without_outcome(subject), *args)
    return node


def is_about_unknown(term: Term) -> bool:
    return is_a(term, *TERMS, *FACTS, "value")


def misfit(term: Apply) -> str | None:
    """What is wrong with the arguments of a node that is about an unknown."""
    unknown = next((arg for arg in term.args if isinstance(arg, Unknown)), None)
    if term.op == "value":
        if not unknown or unknown.kind not in _VALUES:
            return "only a sequence or a random variable has values"
        roles = (unknown.kind, *_VALUES[unknown.kind])
    else:
        roles = (TERMS | FACTS)[term.op]
        if roles[0] == "random" and getattr(term.args[0], "kind", "") == "random sequence":
            if len(term.args) == len(roles):
                return f"only a term of a sequence can be {term.op}: write {show(term.args[0])}(k), for all k >= 0"
            roles = ("random sequence", "number", *roles[1:])
    if len(roles) != len(term.args):
        name = show(term.args[0]) if term.op in ("call", "value") else term.op
        return f"{name} has the wrong number of arguments"
    paired = list(zip(roles, term.args, strict=True))
    for role, arg in paired:
        if role == "random" and not isinstance(arg, Name | Unknown):
            return f"only a name or a term of a random sequence can be {term.op}, and {show(arg)} is neither"
        if role in _DECLARED_AS and getattr(arg, "kind", "") != role:
            return f"{show(arg)} is no {role} here: the given '{show(arg)} {_DECLARED_AS[role]}' is missing"
    assert unknown
    length = tidy_size(unknown.size)
    for role, arg in paired:
        if role in ("vector", "number", "outcome", "column") and isinstance(arg, Unknown):
            return f"{arg.name} is a {arg.kind}, where a value is needed"
        if role == "vector" and dimensions(arg) != (length, ONE):
            wanted = "a number" if length == ONE else describe(apply("zeros", length, ONE))
            return f"{show(arg)} is {describe(arg)}, where {unknown.name} needs {wanted}"
        if (role in ("number", "outcome") and shape(arg)) or (role == "column" and dimensions(arg)[1] != ONE):
            return f"{show(arg)} is {describe(arg)}, where a {role} is needed"
    if term.op in ("uniform", "weighted") and (length != ONE or OUTCOME.name in term.names):
        return "a random index is a number, and its range, weights and place in a sequence are not random"
    return None
