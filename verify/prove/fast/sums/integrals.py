"""Antiderivatives of simple summands. They are guessed, and accepted by differentiation."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.derivatives import continuity_conditions, derivative
from verify.language.tree import Apply, Name, Relation, Term, apply, subterms, total
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.proof import Proof, joined
from verify.prove.fast.sums.summands import Index

_MAX_GUESSES = 16


def slope_of(term: Term, x: Name, context: Context) -> Term:
    """The derivative, if it and the term are defined, and the term is continuous, all over the context."""
    slope = derivative(term, x.name)
    if not (
        slope and context.is_defined(term, slope) and context.prove_all(continuity_conditions(term, x.name))
    ):
        raise GiveUp
    return slope


def antiderivative(body: Term, x: Name, context: Context) -> tuple[Term, Proof]:
    """`context` has the real x in an interval."""
    algebra = context.algebra
    index, value = Index(algebra, x), algebra.reduced(context.ratio(body))
    with context.limited(Tier.STANDARD):
        try:
            found = _guessed(body, index, context)
        except GiveUp:
            found = total(
                _guessed(algebra.term(piece * amount), index, context) for amount, piece in value.summands()
            )
        if not (proof := context.prove(Relation("==", slope_of(found, x, context), body))):
            raise GiveUp
    return found, joined(proof)


def _guessed(body: Term, index: Index, context: Context) -> Term:
    value = context.ratio(body)
    for guess in list(dict.fromkeys(_guesses(body, index.name)))[:_MAX_GUESSES]:
        context.search.spend(1)
        with suppress(GiveUp), context.limited(Tier.QUICK):
            factor = context.algebra.reduced(value / context.ratio(slope_of(guess, index.name, context)))
            if not index.varying(factor) and context.is_defined(term := context.algebra.term(factor)):
                return guess if factor == 1 else term * guess
    raise GiveUp


def _guesses(body: Term, x: Name) -> Iterator[Term]:
    yield from (body * x, body, apply("log", x), apply("atan", x))
    for part in subterms(body):
        match part:
            case _ if x.name not in part.names:
                continue
            case Apply("log", (inner,)):
                yield from (
                    inner * part - inner,
                    body * inner * part,
                    body * x * (part + 1) / part,
                    apply("log", part),
                )
            case Apply("sin" | "cos" as op, (inner,)):
                yield apply("cos" if op == "sin" else "sin", inner)
            case Apply("+" | "-"):
                yield from (body * part, apply("log", part), body * part / x)
