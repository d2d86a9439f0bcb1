"""The likely fix of a false `≈`."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from verify.language.fact_terms import as_term, names_in, rounds_to
from verify.language.printer import show
from verify.language.problem import Problem, build_problem
from verify.language.substitution import replace
from verify.language.tree import HOLDS, ZERO, Apply, Chain, Number, Property, Statement, Term, subterms
from verify.numeric.evaluate import Budget
from verify.numeric.facts import QUICK, examine
from verify.numeric.process_state import precision

_WORK = 4_000_000


def with_right_digits(problem: Problem) -> Iterator[tuple[str, Statement]]:
    """The claim with each `≈` of a constant rounded as it should be."""
    whole, corrected = as_term(problem.statement), dict[Term, Term]()
    for part in subterms(whole):
        match part:
            case Apply("≈", (term, _, Number(unit))):
                [link] = build_problem(Chain((term, ZERO), ("==",)), problem.givens).links
                if not names_in(link) and (found := examine([link], {}, Budget(_WORK))[0].sides):
                    with precision(QUICK.bits):
                        value = Fraction(str(QUICK.lift(found[0]).mid().fmpq()))
                    corrected[part] = rounds_to(term, round(value / unit) * unit, unit).term
    changes = [f"{_digits(old)} becomes {_digits(new)}" for old, new in corrected.items() if old != new]
    if changes:
        yield f"digits: {', '.join(changes)}", Property(replace(whole, corrected), HOLDS)


def _digits(rounding: Term) -> str:
    return show(rounding).rpartition(" ≈ ")[2]
