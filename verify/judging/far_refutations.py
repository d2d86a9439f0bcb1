"""Refuting a limit or an order at a point by a proof of its opposite, which the kernel replays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from verify.judging.rechecking import certificate_of
from verify.kernel.refusals import Rejected
from verify.kernel.replay import Replayed, replay
from verify.kernel.settled_terms import put
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides, sides_of
from verify.language.orders import bound_of, order_in, subsequences
from verify.language.parser import parse_term
from verify.language.printer import show
from verify.language.problem import Problem, read_problem
from verify.language.recursion import deep_recursion
from verify.language.substitution import replace
from verify.language.tree import Relation, Term, block, subterms
from verify.numeric.evidence import Counterexample, PointText
from verify.prove.witnesses.refuting import certify_refutation
from verify.scripts.claims import Claim

_WORK = 2_000  # for each fact
_ATTEMPTS_AT_ORDERS, _ATTEMPTS_AT_LIMITS = 12, 3  # an order has several subsequences at each point
_CERTIFICATE = "a proof of the opposite, rechecked by the kernel"


def has_limits(problem: Problem) -> bool:
    parts = subterms(*sides_of(problem.links))
    return not problem.is_about_unknowns and bool(order_in(problem.statement) or any(map(is_infinite, parts)))


@deep_recursion
def refuted_by_witnesses(claim: Claim, points: Sequence[PointText]) -> Counterexample | None:
    problem = read_problem(claim.statement, claim.given)
    # A later point goes before a later subsequence.
    ranked = [
        (place + rank, point, way) for place, point in enumerate(points) for rank, way in _ways(problem)
    ]
    most = _ATTEMPTS_AT_ORDERS if order_in(problem.statement) else _ATTEMPTS_AT_LIMITS
    for _, point, (link, along) in sorted(ranked, key=lambda attempt: attempt[0])[:most]:
        text = show(along) if along else ""
        with suppress(Rejected):
            proof = replay(certificate_of(certify_refutation(claim, point, link, text, _WORK))).claim
            if not (along and (order := order_in(problem.links[link]))):
                left, right = _values(proof, point, link)
                return Counterexample(point, link, left, right, _CERTIFICATE)
            behaviour = "tends to oo" if bound_of(order)[1] == "O" else "stays away from 0"
            return Counterexample(
                point, link, problem.order_failure(link, along, behaviour), "", _CERTIFICATE, text
            )
    return None


def _ways(problem: Problem) -> Iterator[tuple[int, tuple[int, Term | None]]]:
    """Each link with each subsequence, and the rank of that. Beside a link that may be undefined, none fails."""
    for place, link in enumerate(problem.links):
        if order := order_in(link):
            yield from enumerate((place, along) for along in subsequences(order))
        elif isinstance(link, Relation) and len(problem.links) == 1:
            yield 0, (place, None)


def _values(proof: Replayed, point: PointText, link: int) -> Iterator[str]:
    """Both sides at the point, with the values that the proof found for their limits."""
    terms = {
        name: parse_term(text) if isinstance(text, str) else block(map(parse_term, row) for row in text)
        for name, text in point.items()
    }
    found = {sides(line.fact)[0]: sides(line.fact)[1] for line in proof.lines if line.kind == "limit value"}
    return (show(replace(side, found)) for side in sides(put(proof.problem.links[link], terms)))
