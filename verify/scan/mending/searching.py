"""The search for a mend. Most refuted steps are right and lack a hypothesis, so few edits count as one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.orders import order_in
from verify.language.problem import build_problem
from verify.language.recursion import deep_recursion
from verify.language.tree import Chain, Given, Statement
from verify.numeric.attack import attack
from verify.numeric.facts import QUICK
from verify.numeric.process_state import precision
from verify.scan.mending.shortlists import Candidate, Shortlist, of_order
from verify.scan.mending.specimens import Specimens

_WORK, _ATTACKS, _PROOFS = 400_000, 4, 3
_LARGEST_STEP = 400  # nodes


@dataclass(frozen=True)
class Mend:
    """`edit` reads `KIND: old becomes new`. Only an order's main term can be mended and not be known as tight."""

    edit: str
    statement: Statement
    givens: tuple[Given, ...]
    result: Result
    is_tight: bool


@deep_recursion
def likely_mend(
    refuted: Result,
    prove: Callable[[Statement, Sequence[Given]], Result | None],
    *,
    hypotheses: Sequence[Given] = (),
    effort: float = 1.0,
) -> Mend | None:
    """One small edit of the step, or of a constant in `hypotheses`, after which it is proved and sharp.

    The work is bounded by counts, and `prove` is called at most three times.
    """
    if refuted.rounding:
        return None
    with precision(QUICK.bits):
        candidates = list(islice(_candidates(refuted, hypotheses, effort), max(1, round(_ATTACKS * effort))))
    for found in islice(filter(_stands, candidates), _PROOFS):
        if result := prove(found.statement, found.givens):
            return Mend(found.edit, found.statement, found.givens, result, found.is_tight)
    return None


def _candidates(refuted: Result, hypotheses: Sequence[Given], effort: float) -> Iterator[Candidate]:
    statement = refuted.problem.statement
    terms = statement.terms if isinstance(statement, Chain) else (statement.term,)
    if sum(term.weight for term in terms) > _LARGEST_STEP:
        return iter(())
    specimens = Specimens(refuted.problem, round(_WORK * effort))
    if order := order_in(statement):
        return of_order(specimens, order)
    is_relation = isinstance(statement, Chain) and len(terms) == 2 and statement.ops != ("!=",)
    if not (is_relation or getattr(statement, "name", "").endswith("definite")):
        return iter(())
    shortlist = Shortlist(specimens, terms)
    if not shortlist.is_suspect:
        return iter(())
    return chain(islice(shortlist.of_hypotheses(hypotheses), 2), shortlist.of_step())


def _stands(found: Candidate) -> bool:
    """Whether it is true at some points and false at none, while a little less of the edit is too little."""
    with suppress(InputError):
        if found.nearly and not attack(build_problem(*found.nearly), thorough=False).counterexample:
            return False
        tried = attack(build_problem(found.statement, found.givens), thorough=False)
        return not tried.counterexample and (tried.points > 0 or bool(order_in(found.statement)))
    return False
