"""Facts about matrices of constants are computed."""

from __future__ import annotations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import sizes_of
from verify.language.fact_terms import names_in
from verify.language.tree import Fact
from verify.prove.witnesses.matrix_algebra.property_routes import functions_in
from verify.prove.witnesses.proving import Ground

_WITH_DEAR_LAWS = ("root", "pinv", "rank", "sigma_min")
_METER_PER_UNIT = 2_000


def before_laws(fact: Fact, ground: Ground) -> Line | None:
    if functions_in(fact).isdisjoint(_WITH_DEAR_LAWS):
        return None
    return by_computing(fact, ground)


def by_computing(fact: Fact, ground: Ground) -> Line | None:
    if names_in(fact) or not sizes_of(fact):
        return None
    meter = ground.quest.setting.meter
    before = meter.left
    try:
        return ground.step("evaluation", fact)
    finally:
        ground.spend((before - meter.left) / _METER_PER_UNIT)
