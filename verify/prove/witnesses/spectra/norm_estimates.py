"""Inequalities of norms, eigenvalues and traces: the plans for them."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import map_sides, names_in, sides
from verify.language.substitution import replace
from verify.language.tree import ZERO, Apply, Fact, Relation, Term, apply
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra import eigenvalue_triggers as eigenvalues
from verify.prove.witnesses.spectra import matrix_order as order
from verify.prove.witnesses.spectra import norm_triggers as norms
from verify.prove.witnesses.spectra.citing import AT_EIGENVALUE, known_relations, once
from verify.prove.witnesses.spectra.estimate_ideas import ENDS, Plan, Sight, by_plans, measures
from verify.prove.witnesses.spectra.matrix_readings import primitive, unshifted
from verify.prove.witnesses.spectra.opening import opened

_MAX_DEPTH = 3
_NORMS = (norms.of_sums, norms.of_products)
PLANS: tuple[Plan, ...] = (
    ((eigenvalues.within_radius,),),
    ((eigenvalues.equal_arguments, eigenvalues.as_norm),),
    ((eigenvalues.same_spectra, eigenvalues.of_determinants), (eigenvalues.of_determinants,)),
    ((eigenvalues.iterations,),),
    ((norms.of_roots,),),
    ((order.ordered_norms,), (order.by_weyl,)),
    ((order.known_ends, order.monotone, order.logarithms),),
    ((norms.frobenius_triangles,),),
    ((norms.of_long_products,),),
    ((norms.stretches, norms.by_squares),),
    ((norms.of_solutions,),),
    ((norms.beside_frobenius, norms.of_bilinear_forms), (norms.equal_sizes, norms.of_long_products)),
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
    ((eigenvalues.at_an_end,), (eigenvalues.comparisons, eigenvalues.within_radius), (order.by_weyl,)),
)


def by_estimates(fact: Fact, ground: Ground) -> Line | None:
    quest = ground.quest
    if not compares_numbers(fact) or quest.depth > _MAX_DEPTH or AT_EIGENVALUE in quest.under_way:
        return None
    own = measures(fact)
    if not own and quest.depth > 1:
        return None
    stated = measures(*(said for said in known_relations(ground) if names_in(said) & names_in(fact)))
    with once(by_estimates, ground):
        return by_plans(PLANS, Sight(fact, tuple(dict.fromkeys([*own, *stated])), opened(ground)))


def by_values(fact: Fact, ground: Ground) -> Line | None:
    """Where the laws leave no norm, eigenvalue or determinant, the goal is put to the other finders without them."""
    if not (compares_numbers(fact) and _has_spectral_part(fact)):
        return None
    value, zero = ground.number(fact.left - fact.right)
    if _has_spectral_part(simple := Relation(fact.op, ground.term(value), ZERO)):
        return None
    return ground.by_form(fact, gap(ground.need(simple)) + zero)


def by_values_in_full(fact: Fact, ground: Ground) -> Line | None:
    """Opening tries the cheaper finders alone, and the values may call for the others."""
    return None if ground.opens_norms else by_values(fact, opened(ground))


def by_ends_of_shift(fact: Fact, ground: Ground) -> Line | None:
    """An equation between a measure of a*I + b*A and the ends of the spectrum of A, for each sign of b."""
    parts = measures(fact) if compares_numbers(fact) and fact.op == "==" else []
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


def _has_spectral_part(fact: Fact) -> bool:
    return any(part.op not in ("scalar", "trace") for part in measures(fact))
