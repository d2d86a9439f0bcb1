"""The search for a mend. Most refuted steps are right and lack a hypothesis, so few edits count as one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, islice

import numpy as np
from flint import fmpq

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.edits import change_text, restated_order, single_edits
from verify.language.fact_terms import terms_of
from verify.language.orders import is_order_term, order_in
from verify.language.problem import Problem, build_problem
from verify.language.recursion import deep_recursion
from verify.language.term_parts import is_a, summands
from verify.language.tree import INFINITY, ZERO, Binder, Given, Statement, Term, children
from verify.numeric.attack import probe
from verify.numeric.facts import QUICK
from verify.numeric.process_state import precision
from verify.scan.argument.quantities import length_of
from verify.scan.mending.misprints import Misprints, constants
from verify.scan.mending.shortlists import Candidate, Shortlist, Terms
from verify.scan.mending.specimens import Specimens

_WORK, _ATTACKS, _PROOFS, _MAIN_TERMS = 120_000, 4, 3, 150
_LARGEST_STEP = 400  # nodes
_LINKS = [(op,) for op in ("==", "<=", ">=", "<", ">")]
_STEADY = 1.4  # the most by which a bounded quotient is taken to grow between the two places


@dataclass(frozen=True, kw_only=True)
class Mend(Candidate):
    result: Result  # its proof


@deep_recursion
def likely_mend(
    refuted: Result,
    prove: Callable[[Statement, Sequence[Given]], Result | None],
    *,
    hypotheses: Sequence[Given] = (),
    formulas: Sequence[Term] = (),
    course: str = "",
    is_informed: bool = False,
    is_wanted: Callable[[Candidate], bool] = lambda _: True,
) -> Mend | None:
    """One small edit of the step, or of a constant in `hypotheses`, after which it is proved and sharp.

    `formulas` are the definitions in scope, and `course` is the sign of the chain that leads to the step. If it
    `is_informed`, nothing that the text says of its letters is missing from its givens, and the edit need not be
    sharp. If the likeliest mend is not one that `is_wanted`, there is none. The work is bounded by counts.
    """
    if refuted.rounding or length_of(refuted.problem.statement) > _LARGEST_STEP:
        return None
    candidates = _candidates(refuted.problem, (*hypotheses,), (*formulas,), course, is_informed)
    if not any(map(is_wanted, candidates)):
        return None
    # A sign that leaves room may only hide a wrong number, which gives the better bound.
    numbers = [c for c in candidates if not c.nearly and c.edit.startswith(("constant", "factor of 2"))]
    for found in islice(filter(_is_sharp, candidates), _PROOFS * (1 + is_informed)):
        if result := prove(found.statement, found.givens):
            is_blunt = found.edit.startswith("sign") and not found.is_tight
            if is_blunt and numbers and (proof := prove(numbers[0].statement, numbers[0].givens)):
                found, result = replace(numbers[0], is_firm=found.is_firm), proof
            return Mend(**vars(found), result=result) if is_wanted(found) else None
    return None


@lru_cache(maxsize=32)
def _candidates(
    problem: Problem, hypotheses: tuple[Given, ...], formulas: Terms, course: str, is_informed: bool
) -> tuple[Candidate, ...]:
    """A step is searched again under other facts, of which often the same ones bear on it."""
    statement, effort = problem.statement, 1 + is_informed
    is_ordered = getattr(statement, "ops", ()) in _LINKS or getattr(statement, "name", "").endswith(
        "definite"
    )
    with precision(QUICK.bits), np.errstate(all="ignore"):
        specimens = Specimens(problem, _WORK * effort)
        if order := order_in(statement):
            found = _of_order(specimens, order)
        elif is_ordered:
            found = Shortlist(specimens, formulas, is_informed=is_informed).candidates(hypotheses, course)
        else:
            return ()
        return (*islice(found, _ATTACKS * effort),)


def _of_order(specimens: Specimens, whole: Binder) -> Iterator[Candidate]:
    """A main term after which the error keeps within the bound, or a bound with which it keeps pace."""
    (left, right), problem = children(whole.body), specimens.problem
    main, order = children(right) if is_a(right, "+") else (ZERO, right)
    target = next(iter(children(whole.args[0])), whole.args[0])
    if not (is_order_term(order) and target in (INFINITY, ZERO) and (start := next(specimens.draw(6), None))):
        return
    places = (fmpq(place) ** (1 if target == INFINITY else -1) for place in (24, 384))
    near, far = (specimens.at({**start.values, whole.bound[0]: place}) for place in places)

    def growth(term: Term, bound: Term) -> float:
        early, late = (specimens.value((left - term) / children(bound)[0], at) for at in (near, far))
        return abs(late / (early or 1))

    solved = constants(main, lambda term: specimens.value(left - term, far), 0.03, guess=False)
    for kind, old, new, term in islice(
        chain(solved, Misprints(specimens, (left, main)).of(main)), _MAIN_TERMS
    ):
        if main != ZERO and term.names == main.names and (pace := growth(term, order)) < _STEADY:
            edit, mended = f"{kind}: {change_text(old, new)}", restated_order(whole, term + order)
            yield Candidate(edit, mended, problem.givens, is_tight=pace > 1 / _STEADY)
    # Another letter may depend on the running one, as a step size does on the horizon.
    for edit, edited in single_edits(problem.statement) if not whole.names else ():
        bound = summands(children(children(terms_of(edited)[0])[0])[1])[-1]
        if edit.startswith("order:") and is_order_term(bound) and 1 / _STEADY < growth(main, bound) < _STEADY:
            yield Candidate(edit, edited, problem.givens)


def _is_sharp(found: Candidate) -> bool:
    """Whether a little less of the edit is too little."""
    if not found.nearly:
        return True
    with suppress(InputError):
        problem = build_problem(*found.nearly)
        return bool(probe(problem, briefly=problem.is_about_unknowns).counterexample)
    return False
