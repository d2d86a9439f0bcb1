"""From a claim that the fast provers have proved to the steps of its certificate, with holes where need be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from verify.kernel.certificates import Part
from verify.kernel.domain_steps import implied_by
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line, Setting, body_at
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.replay import goals, granted
from verify.kernel.settled_terms import DEFINED, settle, settle_fact
from verify.kernel.step_text import StepText
from verify.kernel.theorem_steps import conclusions, is_finite
from verify.kernel.theorems import RULES
from verify.language.definedness import conditions, in_range, is_infinite
from verify.language.fact_terms import as_term, denial, is_joined, names_in, sides
from verify.language.problem import Problem, read_problem
from verify.language.tree import (
    HOLDS,
    INFINITY,
    NEGATED,
    ORDER_BINDERS,
    OUTCOME,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    number,
    subterms,
)
from verify.prove.derivation import Derivation
from verify.prove.hints import CaseHint, Hints, Step, Use
from verify.prove.numbers.normal.ratios import restart_costs
from verify.prove.proof import GiveUp, OutOfWork, Proof
from verify.prove.witnesses.convergence.instantiating import sequence_indices, standing_conditions
from verify.prove.witnesses.convergence.quantifying import at_this_outcome
from verify.prove.witnesses.convergence.random_indices import learn_ranges
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.functions.differentiating import of_derivative, ways_to_exist
from verify.prove.witnesses.proving import Ceiling, Ground, Quest
from verify.prove.witnesses.tending.series_matching import ratio_test
from verify.prove.witnesses.toolbox import TOOLBOX
from verify.prove.witnesses.writing import written_out
from verify.scripts.claims import Claim
from verify.scripts.loading import lemmas_of

WORK = 6_000  # for each hint and each goal
_FIRST_INDICES = (0, 1, 2)
_CONDITIONS = 12


def lemma_problems(claim: Claim) -> dict[str, Problem]:
    return {lemma.id: read_problem(lemma.statement, lemma.given) for lemma in lemmas_of(claim)}


def hints_of(claim: Claim, derivation: Derivation) -> Hints:
    return Hints(read_problem(claim.statement, (*claim.given, *derivation.needs)), claim.using)


def certify(
    claim: Claim, derivation: Derivation, plan: Hints | None = None, ceiling: Ceiling | None = None
) -> Part:
    """Where no witness is found for a hint or a link, the fast provers' word for it stands as a hole."""
    plan = plan or hints_of(claim, derivation)
    return _certified(claim, derivation, plan, WORK, ceiling, vouched=True) or on_trust(claim, derivation)


def certify_unaided(
    claim: Claim,
    plan: Hints | None = None,
    effort: float = 1.0,
    needs: tuple[str, ...] = (),
    ceiling: Ceiling | None = None,
) -> Part | None:
    """With no word from the fast provers, and so with no hole."""
    unaided = Derivation((), (), (), needs)
    return _certified(claim, unaided, plan or hints_of(claim, unaided), WORK * effort, ceiling, vouched=False)


def side_conditions(claim: Claim, plan: Hints, ceiling: Ceiling | None = None) -> tuple[str, ...]:
    """What the givens lack for the claim to be defined, of its fixed names and its sequences."""
    problem, ground = _start(claim, Derivation((), (), (), ()), plan, WORK, ceiling, vouched=False)
    terms = [side for link in problem.links for side in sides(link)]
    fixed = names_in(*problem.links) - {OUTCOME.name}
    running = _under_limits(terms, fixed)
    has_derivative = any(map(ways_to_exist, subterms(*terms)))
    needs: list[Fact] = []
    each = ceiling.left / _CONDITIONS if ceiling else None  # so that one failure does not use up all the work
    with suppress(GiveUp, OutOfWork, Rejected):
        _take_givens(ground)
        guarded = {*subterms(*(part.body for part in subterms(*terms) if is_joined(part)))}
        guarded -= {*subterms(*terms, under_binders=False)}  # what comes before them may see to those
        for part in (part for part in subterms(*terms) if part not in guarded):
            ways = ways_to_exist(part) or ratio_test(part, ground) or conditions(part)
            if len(ways) > 1 and part in running:
                ways = ways[: running[part]]
            choices = [facts for facts in ways if names_in(*facts) <= fixed]
            if has_derivative and len(choices) < len(ways):
                continue  # x^k under a sum, where it is the index that makes it defined
            unmet = ([f for f in facts if not ground.prove(f, work=each)] for facts in choices)
            possible = (facts for facts in unmet if all(_may_be_given(fact, ground, each) for fact in facts))
            lacking = min(possible, key=len, default=[])
            if lacking := lacking or (_of_each_term(part, ground, each) if part in folds_of(*terms) else []):
                needs += lacking
                ground = ground.assume(*lacking)
    return tuple(dict.fromkeys(map(problem.show, needs)))


def _of_each_term(whole: Term, ground: Ground, work: float | None) -> list[Fact]:
    """What the terms of a sequence lack, over the range of this sum or product. Each condition is necessary."""
    assert isinstance(whole, Binder)
    index = ground.fresh(whole.bound[0], whole)
    body, inside = body_at(whole, index), ground.assume(*in_range(index, *whole.args))
    ways = (conditions(part) for part in subterms(body, under_binders=False))
    wanted = [fact for first, *others in ways if not others for fact in first]
    needs: list[Fact] = []
    for fact in (fact for fact in wanted if sequence_indices(*sides(fact))):
        if not inside.prove(fact, work=work) and _may_be_given(fact, inside, work):
            each = Property(Binder("all", (index.name,), as_term(fact), whole.args), HOLDS)
            needs.append(each if index.name in names_in(fact) else fact)
            inside = inside.assume(fact)
    return needs


def _may_be_given(fact: Fact, ground: Ground, work: float | None) -> bool:
    """Conditions that are enough need not be necessary: under one that never holds, anything would be proved."""
    if not names_in(fact) or getattr(quantifier(fact), "op", "") == "every":
        return False
    return not (isinstance(fact, Relation) and ground.prove(denial(fact), work=work and work / 3))


def worked_out_derivative(claim: Claim, term: Term) -> Term | None:
    """The formula of a derivative under the claim's givens."""
    unaided = Derivation((), (), (), ())
    _, ground = _start(claim, unaided, hints_of(claim, unaided), WORK, None, vouched=False)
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
    claim: Claim, derivation: Derivation, plan: Hints, work: float, ceiling: Ceiling | None, *, vouched: bool
) -> tuple[Problem, Ground]:
    restart_costs()
    given = (*claim.given, *derivation.needs)
    problem = read_problem(claim.statement, given)
    meter = Meter()
    setting = Setting(
        StepText(problem.variables, meter), meter, granted(claim.statement, given), lemma_problems(claim)
    )
    ceiling = ceiling or Ceiling()
    work = min(work, ceiling.left / 2)  # a goal gets twice the share, and methods take parts of what is left
    quest = Quest(TOOLBOX, setting, set(plan.names), derivation.sketch, vouched, work, work, ceiling)
    return problem, Ground(quest)


def _certified(
    claim: Claim, derivation: Derivation, plan: Hints, work: float, ceiling: Ceiling | None, *, vouched: bool
) -> Part | None:
    problem, ground = _start(claim, derivation, plan, work, ceiling, vouched=vouched)
    try:
        _take_givens(ground)
        ends = _follow(plan.steps, _goals(problem), ground)
    except (GiveUp, OutOfWork, Rejected):
        return None
    let, steps = written_out(ends, claim.statement, plan.problem)
    return Part(claim.id, claim.statement, tuple(claim.given), derivation.needs, let, steps)


def on_trust(claim: Claim, derivation: Derivation) -> Part:
    """The whole claim as one hole."""
    steps: list[Any] = [{"fact": claim.statement, "kind": HOLE}]
    return Part(claim.id, claim.statement, tuple(claim.given), derivation.needs, [], steps)


def _goals(problem: Problem) -> list[Fact]:
    return list(dict.fromkeys(goals(problem)))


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


def _follow(steps: Sequence[Step], wanted: Sequence[Fact], ground: Ground) -> list[Line]:
    for place, step in enumerate(steps):
        if isinstance(step, CaseHint):
            return _by_cases(step, steps[place + 1 :], wanted, ground)
        if isinstance(step, Use):
            ground.learn(*list(_used(step, ground)))
        elif not isinstance(step, Proof) and is_finite(step):
            ground.learn(_vouched(step, ground))
    ends = []
    for goal in wanted:
        ends.append(_vouched(goal, ground))
        if not isinstance(goal, Property) or goal.name != DEFINED:
            ground.lines[goal] = ends[-1]
    return ends


def _vouched(fact: Fact, ground: Ground) -> Line:
    """A fact that the fast provers have proved at this place."""
    ground.quest.work, ground.takes_holes = 2 * ground.quest.share, ground.quest.vouched
    try:
        return ground.supply(settle_fact(fact))
    finally:
        ground.takes_holes = False


def _used(use: Use, ground: Ground) -> Iterator[Line]:
    general = RULES[use.name].problem if use.is_rule else ground.quest.setting.lemmas[use.name]
    values = {name: settle(value) for name, value in use.instance.values}
    links = sum(map(is_finite, general.links))
    facts = conclusions(general, values)
    if use.indices:
        yield from (_at_every_index(use, fact, values, ground) for fact in facts[:links])
        return
    for fact in [*filter(names_in, facts[links:]), *facts[:links]]:
        if fact in facts[:links] or not ground.lookup(fact):
            ground.quest.work, ground.takes_holes = 2 * ground.quest.share, ground.quest.vouched
            try:
                yield ground.step("theorem" if use.is_rule else "lemma", fact, name=use.name, values=values)
            finally:
                ground.takes_holes = False


def _at_every_index(use: Use, fact: Fact, values: dict[str, Term], ground: Ground) -> Line:
    """From the first index at which the hypotheses are met."""

    def cite(goal: Fact, inner: Ground) -> Line:
        if goal == fact:
            return inner.step("theorem" if use.is_rule else "lemma", fact, name=use.name, values=values)
        [whole] = sides(goal)
        assert isinstance(whole, Binder)
        return inner.step("generalisation", goal, by=cite, names=[*whole.bound])

    for start in _FIRST_INDICES:
        ground.quest.work, general = 2 * ground.quest.share, fact
        for name in use.indices:
            general = Property(Binder("all", (name,), as_term(general), (number(start), INFINITY)), HOLDS)
        with suppress(GiveUp):
            return cite(settle_fact(general), ground)
    raise GiveUp


def _by_cases(case: CaseHint, rest: Sequence[Step], wanted: Sequence[Fact], ground: Ground) -> list[Line]:
    ground.quest.work = ground.quest.share
    otherwise = replace(case.condition, op=NEGATED[case.condition.op])
    found = [_follow(case.steps, wanted, ground.assume(case.condition))]
    found.append(_follow(rest, wanted, ground.assume(otherwise)))
    ends = []
    for goal, *parts in zip(wanted, *found, strict=True):
        ground.quest.work = ground.quest.share
        ends.append(ground.cases(case.condition, goal, lambda fact, inner, left=parts: left.pop(0)))  # type: ignore[misc]
    return ends
