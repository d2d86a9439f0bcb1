"""From a claim and its hints to the steps of its certificate, with holes where need be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from verify.kernel.certificates import Part
from verify.kernel.domain_steps import implied_by, necessary
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Setting, body_at, inside
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.replay import granted
from verify.kernel.settled_terms import DEFINED, settle
from verify.kernel.step_text import StepText
from verify.language.definedness import Conditions, conditions, in_range, is_infinite
from verify.language.fact_terms import as_term, denial, is_joined, names_in, sides
from verify.language.problem import Problem, read_problem
from verify.language.tree import (
    EXTREMES,
    HOLDS,
    ORDER_BINDERS,
    OUTCOME,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    children,
    subterms,
)
from verify.prove.decompositions import inverted
from verify.prove.effort import GiveUp, OutOfWork, restart_costs
from verify.prove.fast.vouching import FastProvers
from verify.prove.hints import Hints
from verify.prove.witnesses.convergence.instantiating import sequence_indices, standing_conditions
from verify.prove.witnesses.convergence.quantifying import at_this_outcome
from verify.prove.witnesses.convergence.random_indices import learn_ranges
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.functions.differentiating import of_derivative, ways_to_exist
from verify.prove.witnesses.hint_steps import Follower
from verify.prove.witnesses.logic.contradicting import is_plain
from verify.prove.witnesses.proving import Ceiling, Ground, Quest
from verify.prove.witnesses.tending.series_matching import ratio_test
from verify.prove.witnesses.toolbox import TOOLBOX
from verify.prove.witnesses.writing import written_out
from verify.scripts.claims import Claim
from verify.scripts.loading import lemmas_of

WORK = 6_000  # for each hint and each goal
_PATIENCE = 5_000  # with a claim that has no hints, and may well be out of reach
_PATIENCE_WITH_HINTS = 3_000  # for each of them: they all share the time of one claim
_CONDITIONS = 12
_WITH_RANGES = ("sum", "prod", "matrix", *EXTREMES)

Ranges = tuple[Fact, ...]


def lemma_problems(claim: Claim) -> dict[str, Problem]:
    return {lemma.id: read_problem(lemma.statement, lemma.given) for lemma in lemmas_of(claim)}


def hints_of(claim: Claim, needs: tuple[str, ...] = ()) -> Hints:
    return Hints(read_problem(claim.statement, (*claim.given, *needs)), claim.using)


def certify(
    claim: Claim,
    plan: Hints | None = None,
    effort: float = 1.0,
    needs: tuple[str, ...] = (),
    ceiling: Ceiling | None = None,
    fast: FastProvers | None = None,
) -> Part | None:
    """A hint or a link that has no witness becomes a hole if the `fast` provers vouch for it."""
    plan = plan or hints_of(claim, needs)
    problem, ground = _start(claim, needs, plan, WORK * effort, ceiling)
    if not problem.is_about_unknowns:
        ground.quest.patience = (_PATIENCE_WITH_HINTS if claim.using else _PATIENCE) * effort
        ground.quest.has_hints = bool(claim.using)
    try:
        _take_givens(ground)
        ends = Follower(problem, fast).follow(plan.steps, (), ground)
    except (GiveUp, OutOfWork, Rejected):
        return None
    let, steps = written_out(ends, claim.statement, plan.problem)
    return Part(claim.id, claim.statement, tuple(claim.given), needs, let, steps)


def on_trust(claim: Claim, needs: tuple[str, ...]) -> Part:
    """The whole claim as one hole."""
    steps: list[Any] = [{"fact": claim.statement, "kind": HOLE}]
    return Part(claim.id, claim.statement, tuple(claim.given), needs, [], steps)


def side_conditions(claim: Claim, plan: Hints, ceiling: Ceiling | None = None) -> tuple[str, ...]:
    """What the givens lack for the claim to be defined, of its fixed names and its sequences."""
    problem, ground = _start(claim, (), plan, WORK, ceiling)
    # An inverse that is a whole side comes last: the other side may show that it exists.
    terms = sorted((side for link in problem.links for side in sides(link)), key=lambda t: bool(inverted(t)))
    fixed = names_in(*problem.links) - {OUTCOME.name}
    running, ranges = _under_limits(terms, fixed), _ranges_around(terms)
    has_derivative = any(map(ways_to_exist, subterms(*terms)))
    needs: list[Fact] = []
    each = ceiling.left / _CONDITIONS if ceiling else None  # so that one failure does not use up all the work
    with suppress(GiveUp, OutOfWork, Rejected):
        _take_givens(ground)
        forced = [fact for term in terms for fact in necessary(term) if names_in(fact) and is_plain(fact)]
        guarded = {*subterms(*(part.body for part in subterms(*terms) if is_joined(part)))}
        guarded -= {*subterms(*terms, under_binders=False)}  # what comes before them may see to those
        for part in (part for part in subterms(*terms) if part not in guarded):
            ways = ways_to_exist(part) or ratio_test(part, ground) or conditions(part)
            if len(ways) > 1 and part in running:
                ways = ways[: running[part]]
            choices = [*_of_fixed_names(ways, fixed, ranges[part], ground, each)]
            if has_derivative and len(choices) < len(ways):
                continue  # x^k under a sum, where it is the index that makes it defined
            unmet = [[f for f in facts if not ground.prove(f, work=each)] for facts in choices]
            # A choice must leave room for the later parts: x > 0 will not do for x^a*sqrt(-x).
            room = ground.assume(*forced) if len(unmet) > 1 and all(unmet) and forced else ground
            possible = (facts for facts in unmet if all(_may_be_given(fact, room, each) for fact in facts))
            lacking = min(reversed([*possible]), key=len, default=[])  # the later ways ask for less
            if lacking := lacking or (_of_each_term(part, ground, each) if part in folds_of(*terms) else []):
                needs += lacking
                ground = ground.assume(*lacking)
    return tuple(dict.fromkeys(map(problem.show, needs)))


def _ranges_around(terms: Sequence[Term]) -> dict[Term, list[Ranges]]:
    """For each place where a part stands, the ranges of the indices there."""
    found: dict[Term, list[Ranges]] = {}

    def visit(part: Term, ranges: Ranges) -> None:
        if ranges not in found.setdefault(part, []):
            found[part].append(ranges)
            beside = children(part)
            if isinstance(part, Binder) and part.op in _WITH_RANGES and not is_infinite(part):
                beside = part.args
                visit(part.body, (*ranges, *inside(part, part.bound)[0]))
            for child in beside:
                visit(child, ranges)

    for term in terms:
        visit(term, ())
    return found


def _of_fixed_names(
    ways: Conditions, fixed: frozenset[str], places: list[Ranges], ground: Ground, work: float | None
) -> Iterator[list[Fact]]:
    """What is left of each way whose conditions on an index hold in its range: q^k needs nothing for k >= 0."""
    for facts in ways:
        indexed = [fact for fact in facts if not names_in(fact) <= fixed]
        if not indexed or (
            len(ways) > 1
            and all(places)
            and all(ground.assume(*ranges).prove(f, work=work) for ranges in places for f in indexed)
        ):
            yield [fact for fact in facts if fact not in indexed]


def _of_each_term(whole: Term, ground: Ground, work: float | None) -> list[Fact]:
    """What the terms of a sequence lack, over the range of this sum or product. Each condition is necessary."""
    assert isinstance(whole, Binder)
    index = ground.fresh(whole.bound[0], whole)
    body, within = body_at(whole, index), ground.assume(*in_range(index, *whole.args))
    ways = (conditions(part) for part in subterms(body, under_binders=False))
    wanted = [fact for first, *others in ways if not others for fact in first]
    needs: list[Fact] = []
    for fact in (fact for fact in wanted if sequence_indices(*sides(fact))):
        if not within.prove(fact, work=work) and _may_be_given(fact, within, work):
            each = Property(Binder("all", (index.name,), as_term(fact), whole.args), HOLDS)
            needs.append(each if index.name in names_in(fact) else fact)
            within = within.assume(fact)
    return needs


def _may_be_given(fact: Fact, ground: Ground, work: float | None) -> bool:
    """Conditions that are enough need not be necessary: under one that never holds, anything would be proved."""
    if not names_in(fact) or getattr(quantifier(fact), "op", "") == "every":
        return False
    return not (isinstance(fact, Relation) and ground.prove(denial(fact), work=work and work / 3))


def worked_out_derivative(claim: Claim, term: Term) -> Term | None:
    """The formula of a derivative under the claim's givens."""
    _, ground = _start(claim, (), hints_of(claim), WORK, None)
    with suppress(GiveUp, OutOfWork, Rejected):
        _take_givens(ground)
        formula = next(sides(line.fact)[1] for line in of_derivative(settle(term), ground))
        return min(formula, ground.simplified(formula)[0], key=lambda found: found.weight)
    return None


def _under_limits(terms: Sequence[Term], fixed: frozenset[str]) -> dict[Term, bool]:
    """What varies in a limit, a series or an order, and whether over the reals: only then must a base be positive."""
    wholes = (
        t for t in subterms(*terms) if isinstance(t, Binder) and (is_infinite(t) or t.op in ORDER_BINDERS)
    )
    return {
        part: whole.op in ("limit", "as")
        for whole in wholes
        for part in subterms(whole.body)
        if part.names - fixed
    }


def _start(
    claim: Claim, needs: tuple[str, ...], plan: Hints, work: float, ceiling: Ceiling | None
) -> tuple[Problem, Ground]:
    restart_costs()
    given = (*claim.given, *needs)
    problem = read_problem(claim.statement, given)
    meter = Meter()
    setting = Setting(
        StepText(problem.variables, meter), meter, granted(claim.statement, given), lemma_problems(claim)
    )
    ceiling = ceiling or Ceiling()
    work = min(work, ceiling.left / 2)  # a goal gets twice the share, and methods take parts of what is left
    quest = Quest(TOOLBOX, setting, set(plan.names), work, work, ceiling=ceiling)
    return problem, Ground(quest)


def _take_givens(ground: Ground) -> None:
    """What a given needs to be defined comes before it, and is taken from another given where one says so."""
    lines = [
        ground.step("given", fact, source=sources[0]) if sources else ground.step("given", fact)
        for fact, sources in ground.quest.setting.granted.items()
    ]
    if any(quantifier(line.fact) for line in lines):
        sized = ground.having(*(line for line in lines if not quantifier(line.fact)))
        lines = list(dict.fromkeys([*lines, *(at_this_outcome(line, sized) for line in lines)]))
    stated = {line.fact: line for line in lines}
    for line in lines:
        if isinstance(line.fact, Property) and line.fact.name == DEFINED:
            for fact in filter(names_in, implied_by(line.fact.term)):
                ground.learn(stated.get(fact) or ground.step("domain", fact, line))
    ground.learn(*lines)
    ground.learn(*list(standing_conditions(ground)))
    learn_ranges(ground)
