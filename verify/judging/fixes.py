"""The likely fix of a refuted claim: a single edit after which it is proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from verify.errors import InputError
from verify.judging.finding_proofs import find_proof
from verify.judging.rechecking import Recheck
from verify.judging.results import Fix, claim_of
from verify.judging.right_digits import with_right_digits
from verify.language.edits import constant_edits, single_edits
from verify.language.fact_terms import sides_of, terms_of
from verify.language.orders import order_in
from verify.language.parser import parse_givens, parse_term
from verify.language.printer import show
from verify.language.problem import Problem, build_problem
from verify.language.recursion import deep_recursion
from verify.language.shapes import shape
from verify.language.substitution import fresh
from verify.language.term_parts import applications
from verify.language.tree import ONE, OUTCOME, Binder, Chain, Given, Relation, Term, subterms
from verify.numeric.attack import Attack, attack
from verify.numeric.sampling import Draw
from verify.numeric.trials import Trials
from verify.prove.witnesses.certifying import worked_out_derivative

_EDITS_READ, _NODES_READ = 400, 40_000  # so a statement of over 100 nodes gets fewer edits
_DRAWS = [Draw("mixed", reach, number) for number, reach in enumerate((1, 2, 0, 1))]
_GLANCE = 5_000  # work at one of those points
_EDITS_ATTACKED = 20
_PROOFS_TRIED = 4
_EFFORT = 0.3
# For claims about unknowns, where each attack costs more. The kinds of edit are in the order of their likelihood.
_GIVENS_EDITED, _EDITS_GLANCED_AT, _EDITS_HUNTED, _PROOFS_OF_EDITS = 12, 60, 5, 2
_KINDS = ("factor of 2", "direction", "sign", "off by one", "relation")

_Survivor = tuple[str, Problem, Attack]  # an edit, what it gives, and the attack that found nothing


def likely_fix(problem: Problem) -> Fix | None:
    """The likeliest single edit that survives the quick attack and is proved, side conditions allowed.

    The work is bounded by counts. It runs in this process; `runner.with_fix` puts it in a worker.
    """
    if problem.is_about_unknowns:
        return _fix_about_unknowns(problem)
    if order_in(problem.statement):
        return _fix_of_order(problem)
    likeliest = islice(_tightest_first(_survivors(problem)), _PROOFS_TRIED)
    return _first_proved((edit, edited) for edit, edited, _ in likeliest) or _fix_of_derivative(problem)


@deep_recursion
def _fix_of_derivative(problem: Problem) -> Fix | None:
    """Where no single edit mends the formula of a derivative, the right formula."""
    match problem.statement, problem.links:
        case Chain((written, wrong), ("==",)), (Relation(_, Binder("diff" | "gradient") as whole, _),):
            if formula := worked_out_derivative(claim_of(problem), whole):
                with suppress(InputError):
                    mended = build_problem(
                        Chain((written, parse_term(show(formula))), ("==",)), problem.givens
                    )
                    return _first_proved([(f"derivative: {show(wrong)} becomes {show(formula)}", mended)])
    return None


def _fix_about_unknowns(problem: Problem) -> Fix | None:
    """A constant in a given comes first: a step size that is too long is the usual slip. Then a lost given."""
    of_claim = [(edit, edited) for edit, edited in _candidates(problem) if _is_likely(edit, edited, problem)]
    of_claim.sort(key=lambda pair: (_KINDS.index(pair[0].partition(":")[0]), len(pair[0])))
    of_givens = islice(_with_a_given_edited(problem), _GIVENS_EDITED)
    edits = islice(chain(of_givens, _with_a_given_added(problem), of_claim), _EDITS_GLANCED_AT)
    return _first_proved(islice(_unrefuted(problem, edits), _PROOFS_OF_EDITS))


def _fix_of_order(problem: Problem) -> Fix | None:
    """No point has a margin, and most tell nothing: so the edits are taken in their own order."""
    edits = islice(_candidates(problem), _EDITS_GLANCED_AT)
    standing = (pair for pair in edits if not attack(pair[1], thorough=False).counterexample)
    return _first_proved(islice(standing, _PROOFS_TRIED))


def _first_proved(edits: Iterable[tuple[str, Problem]]) -> Fix | None:
    for edit, edited in edits:
        claim = claim_of(edited)
        if isinstance(proof := find_proof(claim, _EFFORT), Recheck) and not proof.rejection:
            return Fix(edit, claim.statement, proof.part.needs)
    return None


def _is_likely(edit: str, edited: Problem, problem: Problem) -> bool:
    """An index may be off by one, but a whole side hardly is; and one that is negated makes a bound empty."""
    for old, new in zip(terms_of(problem.statement), terms_of(edited.statement), strict=True):
        if new in (old + ONE, old - ONE) or show(new) == f"-{show(old)}":
            return False
    return edit.startswith(_KINDS) and not (edit.startswith("sign") and _indices(edited) != _indices(problem))


def _indices(problem: Problem) -> set[Term]:
    return {value.args[1] for value in applications(sides_of(problem.links), "value")} - {OUTCOME}


def _with_a_given_added(problem: Problem) -> Iterator[tuple[str, Problem]]:
    """What papers take for granted: that a function is convex, an error not negative, or noise independent."""
    unknowns = [variable.unknown for variable in problem.variables if variable.unknown]
    index = fresh("k", {variable.name for variable in problem.variables})
    texts = [f"{u.name} convex" for u in unknowns if u.kind == "function"]
    sequences = (u.name for u in unknowns if (u.kind, u.size) == ("sequence", ONE))
    texts += [f"{name}({index}) >= 0 for all {index} >= 0" for name in sequences]
    if len(random := [u.name for u in unknowns if u.kind == "random"]) > 1:
        texts.append(f"{', '.join(random)} independent")
    for text in texts:
        with suppress(InputError):
            if (added := parse_givens(text)[0]) not in problem.givens:
                yield f"given: {text} is added", build_problem(problem.statement, [*problem.givens, added])


def _unrefuted(problem: Problem, edits: Iterable[tuple[str, Problem]]) -> Iterator[tuple[str, Problem]]:
    """A point must meet the givens, or an edit that makes them contradict each other would pass for a fix."""
    from verify.numeric.members.hunting import fails_on_data, fails_on_first_members, refuting_cast

    known = refuting_cast(problem)
    promising = ((edit, edited) for edit, edited in edits if not fails_on_first_members(edited, known))
    if known is None:  # what only data refute, its edits mostly survive on formulas too
        promising = ((edit, edited) for edit, edited in promising if not fails_on_data(edited))
    for edit, edited in islice(promising, _EDITS_HUNTED):
        found = attack(edited, thorough=False)
        if found.points and not (found.counterexample or found.only_degenerate):
            yield edit, edited


def _with_a_given_edited(problem: Problem) -> Iterator[tuple[str, Problem]]:
    """Bounds on numbers go before the givens that speak of unknowns."""
    unknowns = {variable.name for variable in problem.variables if variable.unknown}

    def is_remote(given: Given) -> bool:
        return not isinstance(given, Chain) or any(term.names & unknowns for term in given.terms)

    for given in sorted(problem.givens, key=is_remote):
        for changed in constant_edits(given):
            givens = [changed if other == given else other for other in problem.givens]
            try:
                edited = build_problem(problem.statement, givens)
            except InputError:
                continue
            if edited.variables == problem.variables:
                yield f"given: {show(given)} becomes {show(changed)}", edited


def _tightest_first(survivors: Iterator[_Survivor]) -> Iterator[_Survivor]:
    """Any edit that gives an inequality enough slack makes it true; the one that was meant gives little."""
    slack: list[tuple[float, _Survivor]] = []
    for survivor in survivors:
        edit, _, found = survivor
        margin = float((found.tightest_margin or "0").split()[0])
        if not margin or edit.startswith(("direction", "digits")):
            yield survivor
        elif margin < 1:  # relative to the larger side: from 1 on, the sides differ in sign
            slack.append((margin, survivor))
    yield from (survivor for _, survivor in sorted(slack, key=lambda pair: pair[0]))


def _survivors(problem: Problem) -> Iterator[_Survivor]:
    attacks = 0
    for edit, edited in _candidates(problem):
        if _fails_at_once(edited):
            continue
        if (found := attack(edited, thorough=False)).points and not found.counterexample:
            yield edit, edited, found
        if (attacks := attacks + 1) == _EDITS_ATTACKED:
            return


def _fails_at_once(problem: Problem) -> bool:
    """Most edits fail at the first generic point, and their counterexamples need no shrinking."""
    trials = Trials(problem)
    return any((trial := trials.attempt(draw, _GLANCE)) and trial.refutes for draw in _DRAWS)


def _candidates(problem: Problem) -> Iterator[tuple[str, Problem]]:
    """The edits whose shapes fit, which say something, and which assume nothing new."""
    has_matrices = any(map(shape, subterms(*sides_of(problem.links))))
    seen = {problem.links}
    most = min(_EDITS_READ, _NODES_READ // sum(term.weight for term in terms_of(problem.statement)))
    for edit, statement in islice(chain(with_right_digits(problem), single_edits(problem.statement)), most):
        if edit.startswith(("transpose", "order of factors")) and not has_matrices:
            continue
        try:
            edited = build_problem(statement, problem.givens)
        except InputError:
            continue
        trivial = any(isinstance(link, Relation) and link.left == link.right for link in edited.links)
        same_domain = edited.variables == problem.variables and {*edited.defaults} <= {*problem.defaults}
        if edited.links not in seen and same_domain and not trivial:
            seen.add(edited.links)
            yield edit, edited
