"""Every kind of step, with the rule that checks it."""

from __future__ import annotations

from collections.abc import Callable

from verify.kernel import (
    algebra_steps,
    binder_steps,
    calculus_steps,
    domain_steps,
    entry_steps,
    expectation_steps,
    limit_steps,
    logic_steps,
    quantifier_steps,
    spectral_steps,
    sum_steps,
    theorem_steps,
)
from verify.kernel.points.counterexamples import evaluation
from verify.kernel.premises import Step
from verify.kernel.settled_terms import sizes_of

HOLE = "hole"


def _hole(step: Step) -> None:
    """Taken on the provers' word. A certificate that has one is never accepted outright."""


KINDS: dict[str, Callable[[Step], None]] = {
    "given": logic_steps.given,
    "assume": logic_steps.assume,
    "evident": logic_steps.evident,
    "cases": logic_steps.cases,
    "tautology": algebra_steps.tautology,
    "absurd": logic_steps.absurd,
    "equals": logic_steps.equals,
    "identity": algebra_steps.identity,
    "sign": algebra_steps.sign,
    "theorem": theorem_steps.theorem,
    "lemma": theorem_steps.lemma,
    "definition": theorem_steps.definition,
    "generalisation": quantifier_steps.generalisation,
    "instance": quantifier_steps.instance,
    "expectation": expectation_steps.expectation,
    "tower": expectation_steps.tower,
    "independence": expectation_steps.independence,
    "random index": expectation_steps.random_index,
    "jensen": expectation_steps.jensen,
    "schwarz": expectation_steps.schwarz,
    "evaluation": evaluation,
    "spectral": spectral_steps.spectral,
    "defined": domain_steps.is_defined,
    "domain": domain_steps.domain,
    "termwise": binder_steps.termwise,
    "extremum": binder_steps.extremum,
    "induction": binder_steps.induction,
    "entry": entry_steps.entry,
    "entrywise": entry_steps.entrywise,
    "written out": entry_steps.written_out,
    "split": sum_steps.split,
    "empty": sum_steps.empty,
    "telescoping": sum_steps.telescoping,
    "sifting": sum_steps.sifting,
    "reindexing": sum_steps.reindexing,
    "interchange": sum_steps.interchange,
    "linearity": sum_steps.linearity,
    "derivative": calculus_steps.differentiated,
    "mean value": calculus_steps.mean_value,
    "concavity": calculus_steps.concavity,
    "enclosure": calculus_steps.enclosure,
    "antiderivative": calculus_steps.antiderivative,
    "integrable": calculus_steps.integrable,
    "subdivision": calculus_steps.subdivision,
    "limit": limit_steps.limit,
    "composed": limit_steps.composed,
    "order": limit_steps.order,
    "stolz": limit_steps.stolz,
    "comparison": limit_steps.comparison,
    "limit value": limit_steps.limit_value,
    "limit defined": limit_steps.limit_defined,
    HOLE: _hole,
}
_BLIND_TO_SIZES = ("given", "assume", "domain", HOLE)  # they use no law of matrices


def check(kind: str, step: Step) -> None:
    if kind not in _BLIND_TO_SIZES:
        step.require_sizes(sizes_of(step.fact))
    KINDS[kind](step)
