"""Sums over a sequence inside a convex function or a norm."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.expectation_steps import parts_of_mean
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.kernel.sum_steps import is_finite_sum
from verify.language.fact_terms import sides
from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Apply, Binder, Name, Relation, Term, Unknown, children, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.moments import in_the_mean, pushed
from verify.prove.witnesses.entries.working_out import swapped
from verify.prove.witnesses.proving import Ground


def _summed(term: Term) -> Iterator[tuple[Binder, list[Unknown]]]:
    """Its finite sums, each with the sequences that it runs through."""
    for whole in filter(is_finite_sum, subterms(term, under_binders=False)):
        values = (part for part in subterms(whole.body) if isinstance(part, Apply) and part.op == "value")
        heads = [value.args[0] for value in values if value.args[1] == Name(whole.bound[0])]
        if sequences := [head for head in heads if isinstance(head, Unknown)]:
            yield whole, sequences


def jensen(atom: Term, ground: Ground) -> Iterator[Line]:
    """f at an average is at most the average of f."""
    if not (isinstance(atom, Apply) and atom.op == "call"):
        return
    function, point = atom.args
    for whole, sequences in _summed(point):
        values = {"f": function, "a": whole.args[0], "b": whole.args[1]}
        choices = [("jensen-average", {"x": x}) for x in sequences if len(sequences) == 1]
        weights = [w for w in sequences if (w.kind, w.size) == ("sequence", ONE)]
        choices += [("jensen-weighted", {"x": x, "w": w}) for x in sequences for w in weights if w != x]
        for name, chosen in choices:
            with suppress(GiveUp):
                is_random = chosen["x"].kind != "sequence"
                line = ground.theorem(f"{name}-random" if is_random else name, **values, **chosen)
                general, bound = sides(line.fact)
                if same := ground.same(children(general)[1], point):
                    yield ground.equals(Relation("<=", atom, bound), line, same)
                    return


def mean_of_sum(atom: Term, ground: Ground) -> Iterator[Line]:
    """The mean of a sum, or of f at an average, is at most a sum of means."""
    body, *conditions = parts_of_mean(atom) or (ZERO,)
    if conditions or not any(_summed(body)) or shape(body):
        return
    lines = [line for part in subterms(body, under_binders=False) for line in jensen(part, ground)]
    larger = swapped(body, lines)
    if (spread := settle(pushed(larger, ()))) != atom:
        with suppress(GiveUp):
            sure = ground.having(*lines).need(Relation("<=" if lines else "==", body, larger), Tier.QUICK)
            yield in_the_mean(sure, atom, spread, (), ground)


def of_summed_norm(atom: Term, ground: Ground) -> Iterator[Line]:
    """The length of a sum, and its square, against those of the terms."""
    for whole, sequences in _summed(atom) if getattr(atom, "op", "") in ("norm", "scalar") else ():
        if len(sequences) == 1:
            yield from ground.theorems("length-of-sum", x=sequences[0], a=whole.args[0], b=whole.args[1])
            yield from ground.theorems(
                "squared-length-of-sum", x=sequences[0], a=whole.args[0], b=whole.args[1]
            )
