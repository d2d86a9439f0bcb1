"""The provers' door: a problem and its hints in, a derivation out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from verify.language.definedness import conditions, is_infinite
from verify.language.fact_terms import names_in, sides
from verify.language.problem import Problem
from verify.language.tree import ZERO, Apply, Binder, Fact, Relation, Term, subterms
from verify.prove.context import Context, Search, Tier
from verify.prove.hints import HintFailed, Hints, follow
from verify.prove.proof import EVIDENT, GiveUp, OutOfWork, Proof, joined
from verify.prove.search import METHODS
from verify.scripts.claims import Hint, every_hint

WORK = 8_000  # for a claim, and again for each of its hints


@dataclass(frozen=True)
class Derivation:
    steps: tuple[str, ...]  # a sub-step is indented by two spaces a level
    rules: tuple[str, ...]  # the trusted rules used
    lemmas: tuple[str, ...]  # the ids of the claims it takes as true: the judge must see to those
    needs: tuple[str, ...]  # unproved conditions for the sides to be defined, in the language
    sketch: Proof = field(default=EVIDENT, compare=False, repr=False)


@dataclass(frozen=True)
class NoDerivation:
    reason: str
    contradictory: bool = False  # the givens were shown to contradict each other


def derive(problem: Problem, hints: Sequence[Hint] = (), *, effort: float = 1.0) -> Derivation | NoDerivation:
    """Search for a proof, within `effort` times the usual work. A malformed hint raises InputError."""
    plan = Hints(problem, hints)
    if problem.needs_witnesses or plan.needs_witnesses:
        return NoDerivation("no method proves it")
    search = Search(
        METHODS, WORK * effort * (1 + len([*every_hint(hints)])), plan.problem.show, set(plan.names)
    )
    context = Context(search, problem.assumptions)
    proofs: list[Proof] = []
    needs: list[Fact] = []
    try:
        if _contradictory(context):
            return NoDerivation("the givens contradict each other", contradictory=True)
        context, hinted = follow(plan.steps, problem.links, context)
        for link in problem.links:
            while not (proof := context.prove(link)):
                if not (gap := _first_gap(link, context)):
                    return NoDerivation(f"no method proves {context.show(link)}")
                # The proof goes on under "this term is defined", never under the stronger need.
                granted = Context(search, (*problem.assumptions, *needs))
                needs += [need for need in gap[1] if not (needs and granted.prove(need, Tier.QUICK))]
                context = context.assume(defined=[gap[0]])
            proofs.append(proof if any(proof.lines()) else context.step(link, "immediate from what is known"))
    except HintFailed as failure:
        return NoDerivation(str(failure))
    except OutOfWork:
        return NoDerivation("the search for a proof used up its allowance of work")
    whole = joined(hinted, *proofs)
    return Derivation(
        tuple(whole.lines()),
        tuple(dict.fromkeys(whole.rules())),
        tuple(plan.lemmas),
        tuple(dict.fromkeys(map(problem.show, needs))),
        whole,
    )


def _contradictory(context: Context) -> bool:
    """A cheap look only: the judge also asks for a point that meets the givens."""
    try:
        return any(not context.algebra.sign(value) & signs for value, signs in list(context.algebra.facts))
    except GiveUp:
        return False


def _first_gap(link: Fact, context: Context) -> tuple[Term, list[Fact]] | None:
    """The first term that is not shown to be defined, and conditions that would make it so."""
    # An inverse that is a whole side comes last: the other side may show that it exists.
    terms = sorted(sides(link), key=lambda side: isinstance(side, Apply) and side.op == "^")
    for part in subterms(*terms, under_binders=False):
        if part not in context.defined and not context.is_defined(part):
            found = _sufficient(part, context)
            return (part, found) if found and not names_in(*found) - part.names else None
    return None


def _sufficient(term: Term, context: Context) -> list[Fact] | None:
    if is_infinite(term) or term == Apply("oo"):
        return None
    alternatives = [[f for f in facts if not context.prove(f, Tier.STANDARD)] for facts in conditions(term)]
    needs = min(reversed(alternatives), key=len)
    if any(not names_in(fact) for fact in needs):
        return None
    if isinstance(term, Binder):
        inside, _, body = context.assume(*needs).enter(term)
        while gap := _first_gap(Relation("==", body, ZERO), inside):
            needs = [*needs, *gap[1]]
            inside = inside.assume(defined=[gap[0]])
        if not inside.is_defined(body):
            return None
    return needs
