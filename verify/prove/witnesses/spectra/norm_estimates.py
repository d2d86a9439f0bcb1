"""Inequalities of norms, eigenvalues and traces: theorems are applied to the terms in sight, round by round."""

from __future__ import annotations

from contextlib import suppress

from verify.kernel.premises import Line
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import map_sides, names_in, sides
from verify.language.substitution import replace
from verify.language.tree import MATRIX_MEASURES, ZERO, Apply, Fact, Relation, Term, apply, subterms
from verify.prove.context import Tier
from verify.prove.proof import GiveUp
from verify.prove.witnesses.proving import Finder, Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra import eigenvalue_triggers as eigenvalues
from verify.prove.witnesses.spectra import matrix_order as order
from verify.prove.witnesses.spectra import norm_triggers as norms
from verify.prove.witnesses.spectra.citing import AT_EIGENVALUE, once
from verify.prove.witnesses.spectra.estimate_ideas import ENDS, Plan, Sight, justified
from verify.prove.witnesses.spectra.matrix_readings import primitive, unshifted
from verify.prove.witnesses.spectra.opening import opened

_MEASURES = (*MATRIX_MEASURES, "scalar", "rank", "sigma_min")
_MAX_LINES = 30
_MAX_DEPTH = 3
_WORK_PER_IDEA, _WORK_PER_ROUND = 300, 400
_NORMS = (norms.of_sums, norms.of_products)
PLANS: tuple[Plan, ...] = (
    ((eigenvalues.equal_arguments, eigenvalues.as_norm),),
    ((eigenvalues.same_spectra, eigenvalues.of_determinants), (eigenvalues.of_determinants,)),
    ((eigenvalues.iterations,),),
    ((order.known_ends, order.monotone, order.logarithms),),
    ((norms.stretches, norms.by_squares),),
    ((norms.of_solutions,),),
    (
        (norms.related, norms.of_inverses, eigenvalues.as_norm),
        (norms.of_products, norms.of_inverses),
        _NORMS,
        _NORMS,
        _NORMS,
    ),
    ((norms.quotients,), (eigenvalues.comparisons,)),
    (
        (
            eigenvalues.comparisons,
            eigenvalues.of_entries,
            eigenvalues.eigenvectors,
            eigenvalues.determinant_bounds,
        ),
        (norms.of_products,),
        (eigenvalues.comparisons,),
    ),
    ((order.by_weyl,), (order.by_weyl, eigenvalues.comparisons), (norms.of_sums,)),
    ((norms.squared_products,),),
    (
        (norms.inner_products, norms.of_lengths, order.known_stretches),
        (norms.of_products,),
        (norms.of_products,),
    ),
    ((order.as_difference,),),
    ((eigenvalues.at_an_end,), (eigenvalues.comparisons,)),
)


def by_estimates(fact: Fact, ground: Ground) -> Line | None:
    quest = ground.quest
    if not compares_numbers(fact) or quest.depth > _MAX_DEPTH or AT_EIGENVALUE in quest.under_way:
        return None
    own = measures(*sides(fact))
    if not own and quest.depth > 1:
        return None
    near = (line.fact for line in ground.known if names_in(line.fact) & names_in(fact))
    stated = measures(*(side for said in near if compares_numbers(said) for side in sides(said)))
    with once(by_estimates, ground):
        return by_plans(PLANS, Sight(fact, tuple(dict.fromkeys([*own, *stated])), opened(ground)))


def by_standard_means(fact: Fact, ground: Ground) -> Line | None:
    return ground.prove(fact, Tier.STANDARD, work=_WORK_PER_ROUND)


def by_plans(plans: tuple[Plan, ...], sight: Sight, finish: Finder = by_standard_means) -> Line | None:
    tried: set[frozenset[Fact]] = {frozenset()}
    return next(filter(None, (_follow(plan, sight, tried, finish) for plan in plans)), None)


def by_values(fact: Fact, ground: Ground) -> Line | None:
    """Where the laws leave no norm, eigenvalue or determinant, the goal is put to the other finders without them."""
    if not (compares_numbers(fact) and _has_spectral_part(*sides(fact))):
        return None
    value, zero = ground.number(fact.left - fact.right)
    if _has_spectral_part(simple := ground.term(value)):
        return None
    return ground.by_form(fact, gap(ground.need(Relation(fact.op, simple, ZERO))) + zero)


def by_values_in_full(fact: Fact, ground: Ground) -> Line | None:
    """Opening tries the cheaper finders alone, and the values may call for the others."""
    return None if ground.opens_norms else by_values(fact, opened(ground))


def by_ends_of_shift(fact: Fact, ground: Ground) -> Line | None:
    """An equation between a measure of a*I + b*A and the ends of the spectrum of A, for each sign of b."""
    parts = measures(*sides(fact)) if compares_numbers(fact) and fact.op == "==" else []
    ends = {part.args[0] for part in parts if part.op in ENDS}
    for part in parts if ends else ():
        if part.op in ("norm", "rho", *ENDS):
            rest = unshifted(ground.speller.matrix(part.args[0]))[1]
            if len(rest.words) == 1 and (base := ground.term(primitive(rest)[1])) in ends - {part.args[0]}:
                with once(by_ends_of_shift, ground):
                    return _by_ends(fact, part, base, ground.term(primitive(rest)[0]), ground)
    return None


def _by_ends(fact: Fact, measure: Apply, base: Term, scale: Term, ground: Ground) -> Line:
    def in_case(goal: Fact, inner: Ground) -> Line:
        [matrix] = measure.args
        chain = [inner.theorem("symmetric-norm", A=matrix)] if measure.op == "norm" else []
        chain += [inner.theorem("real-radius", 1, A=matrix)] if measure.op not in ENDS else []
        ends = {end: opened(inner).simplified(end) for end in (apply(op, matrix) for op in ENDS)}
        last = sides(chain[-1].fact)[1] if chain else measure
        value = replace(last, {end: simple for end, (simple, _) in ends.items()})
        equation = inner.equals(Relation("==", last, value), *(line for _, line in ends.values()))
        for link in reversed(chain):
            equation = inner.equals(Relation("==", sides(link.fact)[0], value), link, equation)
        ordered = inner.having(inner.theorem("symmetric-spectrum", 1, A=base))
        plain = ordered.need(map_sides(goal, lambda side: replace(side, {measure: value})))
        return inner.equals(goal, plain, equation)

    return ground.cases(Relation(">=", scale, ZERO), fact, in_case)


def _has_spectral_part(*terms: Term) -> bool:
    return any(part.op not in ("scalar", "trace") for part in measures(*terms))


def measures(*terms: Term) -> list[Apply]:
    parts = subterms(*terms, under_binders=False)
    return [part for part in parts if isinstance(part, Apply) and part.op in _MEASURES]


def _follow(plan: Plan, sight: Sight, tried: set[frozenset[Fact]], finish: Finder) -> Line | None:
    ground, lines = sight.ground, dict[Fact, Line]()
    for triggers in plan:
        found = measures(*(side for said in lines for side in sides(said)))
        sight = Sight(sight.goal, tuple(dict.fromkeys([*sight.terms, *found])), ground)
        for idea in [idea for trigger in triggers for term in sight.terms for idea in trigger(term, sight)]:
            with suppress(GiveUp, Rejected), ground.limited(work=_WORK_PER_IDEA):
                if len(lines) < _MAX_LINES:
                    lines |= {line.fact: line for line in justified(idea, ground) if line not in ground.known}
        if sight.goal in lines:
            return lines[sight.goal]
        if frozenset(lines) not in tried:
            tried.add(frozenset(lines))
            inner = ground.having(*lines.values())
            if line := finish(sight.goal, inner):
                return line
    return None
