"""For a step that needs context, the `% verify: given` comment that would settle it.

Candidates are sifted at a few points, and only a proof makes one an offer. The work is counted, never timed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import chain, combinations, islice

from flint import fmpq, fmpq_mat

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.fact_terms import terms_of
from verify.language.printer import show
from verify.language.problem import Problem, build_problem, read_givens
from verify.language.recursion import deep_recursion
from verify.language.scope import Scope
from verify.language.shapes import shape
from verify.language.term_parts import op_of
from verify.language.tree import ZERO, Chain, Fact, Given, Name, Relation, Statement
from verify.numeric.evaluate import Budget
from verify.numeric.facts import admits
from verify.numeric.members.hunting import Hunt
from verify.numeric.members.member_evaluation import MemberEvaluation
from verify.numeric.process_state import precision
from verify.numeric.sampling import Draw
from verify.numeric.trials import Trial, Trials
from verify.scan.argument.quantities import free_names, length_of
from verify.scan.settling.offer_candidates import conditions, roots_of, structures

Prove = Callable[[Statement, Sequence[Given]], Result | None]
Extra = tuple[Given, ...]

_PROOFS = 2
_SHORTEST = 5  # nodes; a shorter step, such as t*L <= 1, is itself a condition on its letters
_LONGEST_PLAIN = 8  # nodes of a given that is short enough, whatever the step
_DRAWS, _FIRST_DRAWS = 30, 10  # points for a candidate, and those after which a hopeless one is dropped
_REACHES = (1, 2, 1, 0, 3)
_ROUNDS = 6  # sets of conditions that are tried on top of one structure
_WORK, _POINT_WORK, _PROBLEM_WORK = 60_000, 5_000, 500  # in the units of `Budget`


@deep_recursion
def offer(result: Result, prove: Prove) -> str:
    """The comment under which this refuted step is proved, or "" if none is found."""
    problem = result.problem
    if not result.refutation or _is_a_premise(problem):
        return ""
    for extra in islice(_Search(problem).survivors(), _PROOFS):
        with suppress(InputError):
            proof = prove(problem.statement, (*problem.givens, *extra))
            if proof and proof.verdict in ("proved", "conditional") and not proof.bug:
                return f"% verify: given {'; '.join(map(show, extra))}"
    return ""


def _is_a_premise(problem: Problem) -> bool:
    """A definition, an update rule, a bare condition, or a relation between unrelated things."""
    statement, link = problem.statement, problem.links[0]
    if not (isinstance(statement, Chain) and isinstance(link, Relation) and len(problem.links) == 1):
        return True
    left, right = link.left, link.right  # with definitions written out
    are_unrelated = left.names and right.names and not left.names & right.names
    if are_unrelated or link.op == "!=" or left.weight + right.weight < _SHORTEST:
        return True
    defined = dict(problem.definitions)
    return link.op == "==" and any(
        side.name not in defined if isinstance(side, Name) else op_of(side) == "call"
        for side in statement.terms
    )


@dataclass(frozen=True)
class _Condition:
    given: Chain
    facts: tuple[Fact, ...]  # checked


class _Search:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.work = problem, 0
        self.solved = list(dict.fromkeys(roots_of(problem)))

    def survivors(self) -> Iterator[Extra]:
        """The sets of givens under which no point refutes the step, and a telling one confirms it."""
        bases: list[Extra] = [()]
        for texts in structures(self.problem, self.solved):
            if self.work < _WORK // 2 and len(base := tuple(self._read(texts))) == len(texts):
                trials = self._trials(base, until_refuted=True)
                if self._support(trials):
                    yield base
                elif trials and len(base) == 1:
                    bases.append(base)
        for base in bases:
            if self.work < _WORK:
                yield from self._with_conditions(base)

    def _with_conditions(self, base: Extra) -> Iterator[Extra]:
        """Conditions are chosen to shut out each counterexample so far, and then meet new points."""
        trials = self._trials(base, until_refuted=False)
        against = [trial for trial in trials if trial.refutes]
        telling = [trial for trial in trials if self._is_telling(trial)]
        if not (telling and against):
            return
        let_in = {condition: _meeting(condition, against) for condition in self.conditions}
        useful = [condition for condition, places in let_in.items() if len(places) < len(against)]
        # With a second condition, a negative letter nearly always makes the step true for a silly reason.
        pairable = [condition for condition in useful if not base and condition.given.ops != ("<",)]
        kept = cache(partial(_meeting, trials=telling))
        rounds = 0
        for chosen in chain(combinations(useful, 1), combinations(pairable, 2)):
            is_wasteful = len(chosen) > 1 and not all(let_in[one] for one in chosen)
            if is_wasteful or set.intersection(*(let_in[one] for one in chosen)):
                continue
            if not set.intersection(*map(kept, chosen)):
                continue
            extra = (*base, *(one.given for one in chosen))
            trials = self._trials(extra, until_refuted=True)
            if self._support(trials):
                yield extra
            elif trials and trials[-1].refutes:
                against.append(trials[-1])
                for condition in useful:
                    if _meeting(condition, trials[-1:]):
                        let_in[condition].add(len(against) - 1)
            rounds += 1
            if rounds == _ROUNDS or self.work > _WORK:
                return

    def _support(self, trials: Sequence[Trial]) -> bool:
        return not any(trial.refutes for trial in trials) and any(map(self._is_telling, trials))

    @cached_property
    def conditions(self) -> list[_Condition]:
        scope, found = Scope(self.problem.givens, {}, self.problem.statement), []
        for given in self._read(dict.fromkeys(conditions(self.problem, self.solved))):
            assert isinstance(given, Chain)
            with suppress(InputError):
                facts = scope.assumptions(given)
                if not any(isinstance(fact, Relation) and shape(fact.left) for fact in facts):
                    found.append(_Condition(given, facts))
        return found

    def _read(self, texts: Iterable[str]) -> Iterator[Given]:
        for text in texts:
            with suppress(InputError):
                (given,) = read_givens(text, self.problem.givens)
                if given not in self.problem.givens and not _restates(given, self.problem):
                    yield given

    def _trials(self, extra: Extra, *, until_refuted: bool) -> list[Trial]:
        self.work += _PROBLEM_WORK
        try:
            problem = build_problem(self.problem.statement, (*self.problem.givens, *extra))
        except InputError:
            return []
        source = Hunt(problem) if problem.is_about_unknowns else Trials(problem)
        is_equation = op_of(problem.links[0]) == "=="
        found: list[Trial] = []
        for number in range(_DRAWS):
            if trial := _drawn(source, number):
                found.append(trial)
            if (until_refuted and trial and trial.refutes) or source.spent > _WORK // 6:
                break
            if number == _FIRST_DRAWS and (
                not found or (is_equation and not any(map(self._is_telling, found)))
            ):
                break
        self.work += source.spent
        return found

    def _is_telling(self, trial: Trial) -> bool:
        """Whether the step is true here for no cheap reason: a zero, one dimension, or sides of opposite sign."""
        if not trial.confirms:
            return False
        for value in trial.point.values():
            if type(value) is fmpq_mat and (len(value.entries()) == 1 or not any(value.entries())):
                return False
            if type(value) is fmpq and value == 0:
                return False
        outcome = trial.outcomes[0]
        if ZERO in terms_of(self.problem.statement) or outcome.scale is None:
            return True
        return bool(outcome.scale > 0) and abs(outcome.relative_gap or 0) < 1


@precision()
def _drawn(source: Trials, number: int) -> Trial | None:
    how = Draw("mixed" if number % 3 == 2 else "simple", _REACHES[number % len(_REACHES)], number)
    return source.drawn(how, number) if isinstance(source, Hunt) else source.attempt(how, _POINT_WORK)


@precision()
def _meeting(condition: _Condition, trials: Sequence[Trial]) -> set[int]:
    """The places of the trials whose points meet it."""
    return {
        place
        for place, trial in enumerate(trials)
        if admits(condition.facts, trial.point, Budget(_POINT_WORK), MemberEvaluation)
    }


def _restates(given: Given, problem: Problem) -> bool:
    """Whether it is not much shorter than the step, and is either long or has all of its letters."""
    if not isinstance(given, Chain):
        return False
    letters = free_names(problem.statement) - dict(problem.definitions).keys()
    is_weighty = letters <= free_names(given) or length_of(given) > _LONGEST_PLAIN
    return is_weighty and 2 * length_of(given) > length_of(problem.statement)
