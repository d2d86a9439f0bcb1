"""The kernel's door: a certificate in, and out what it proves, or the step at which it fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from verify.errors import InputError
from verify.kernel.approaches import meaning
from verify.kernel.certificates import CLAIM, Part, field_of, parts_of
from verify.kernel.kinds import HOLE, KINDS, check
from verify.kernel.points.counterexamples import refute
from verify.kernel.premises import Line, Setting, Step, quoted
from verify.kernel.refusals import Meter, OverLimit, Rejected, insist
from verify.kernel.settled_terms import defined, settle_fact
from verify.kernel.step_text import StepText
from verify.kernel.theorem_steps import is_finite
from verify.language.fact_terms import sides
from verify.language.problem import Problem, read_problem, read_texts
from verify.language.recursion import deep_recursion
from verify.language.scope import Scope
from verify.language.tree import Fact, Statement, Term

_WORK_PER_CHARACTER = 20  # of a statement or a given


@dataclass(frozen=True)
class Replayed:
    """One claim whose steps all stand. A cited lemma has none."""

    part: Part
    problem: Problem  # with the side conditions among its givens
    abbreviations: Mapping[str, Term]
    lines: tuple[Line, ...]  # all the steps but the last
    ends: tuple[Line, ...]  # those that the last one uses
    holes: tuple[str, ...]


@dataclass(frozen=True)
class Accepted:
    """The statement follows from the givens, or is refuted, if these holes, side conditions and lemmas are true."""

    claim: Replayed
    lemmas: tuple[Replayed, ...]

    @property
    def holes(self) -> list[str]:
        in_lemmas = [f"in {lemma.part.id}: {hole}" for lemma in self.lemmas for hole in lemma.holes]
        return [*self.claim.holes, *in_lemmas]

    @property
    def needs(self) -> list[str]:
        """A lemma's own side conditions are hypotheses, which each use of it has met."""
        return list(self.claim.part.needs)

    @property
    def cited(self) -> list[Part]:
        return [lemma.part for lemma in self.lemmas if not lemma.part.steps]


@deep_recursion
def replay(certificate: Any, each: Callable[..., Replayed] | None = None) -> Accepted:
    """Raises NotACertificate or Rejected. `each` may remember what `replay_part` gave."""
    *lemmas, claim = parts_of(certificate)
    meter, proved, each = Meter(), dict[str, Replayed](), each or replay_part
    for lemma in lemmas:
        with _at(f"lemma {lemma.id}"):
            insist(lemma.id not in proved, "two lemmas have this name")
            insist(not lemma.refutes, "a refuted claim is no lemma")
            proved[lemma.id] = each(lemma, {name: p.problem for name, p in proved.items()}, meter)
    insist(claim.steps, "step 1: there is none")
    replayed = each(claim, {name: p.problem for name, p in proved.items()}, meter)
    return Accepted(replayed, tuple(proved.values()))


@deep_recursion
def replay_part(part: Part, lemmas: Mapping[str, Problem], meter: Meter) -> Replayed:
    """One proof, which takes `lemmas` as true."""
    given = (*part.given, *part.needs)
    with _at("the statement and its givens"):
        meter.spend(_WORK_PER_CHARACTER * sum(map(len, (part.statement, *given))))
        problem = read_problem(part.statement, given)
        setting = Setting(StepText(problem.variables, meter), meter, granted(part.statement, given), lemmas)
    for number, pair in enumerate(part.let, 1):
        with _at(f"abbreviation {number}"):
            insist(isinstance(pair, list) and len(pair) == 2, "it must be a name and a term")
            setting.text.abbreviate(*pair)
    lines: list[Line] = []
    for number, raw in enumerate(part.steps[:-1], 1):
        with _at(f"step {number}"):
            lines.append(_line(raw, lines, setting))
    holes = [raw["fact"] for raw in part.steps[:-1] if raw["kind"] == HOLE]
    ends: list[Line] = []
    for raw in part.steps[-1:]:
        with _at(f"step {len(part.steps)}"):
            insist(field_of(raw, "fact", str) == part.statement, "the last step must be the statement")
            if field_of(raw, "kind", str) == HOLE:
                holes.append(part.statement)
            elif part.refutes:
                ends = _earlier(raw, "uses", lines)
                outright = {line.fact for line in ends if not line.assumptions}
                refute(problem, field_of(raw, "witness", dict), outright.__contains__, setting)
            else:
                insist(raw.get("kind") == CLAIM, f"the last step must be of the kind {CLAIM!r}")
                ends = _earlier(raw, "uses", lines)
                _conclude(problem, ends, setting)
    return Replayed(part, problem, setting.text.meanings, tuple(lines), tuple(ends), tuple(holes))


def granted(statement: str, given: Sequence[str]) -> dict[Fact, list[str]]:
    """What may be assumed to the end: that each given is defined and true. With each, the givens that say it."""
    problem = read_problem(statement, given)
    scope = Scope(problem.givens, {}, problem.statement)
    sources = {fact: [statement] for fact in scope.premises(problem.statement)}
    for text, items in zip(given, read_texts(statement, given)[1], strict=True):
        for fact in (
            fact for item in items if isinstance(item, Statement) for fact in scope.assumptions(item)
        ):
            sources.setdefault(fact, []).append(text)
    found: dict[Fact, list[str]] = {}
    for fact in filter(is_finite, problem.assumptions):
        with suppress(Rejected):  # a given that the kernel cannot spell is one that no step can use
            for said in map(settle_fact, (fact, *map(defined, sides(fact)))):
                found.setdefault(said, []).extend(sources.get(fact, ()))
    return found


def goals(problem: Problem) -> list[Fact]:
    """What a proof must show: that each link is defined and true."""
    return [settle_fact(fact) for link in problem.links for fact in meaning(link)]


def _line(raw: Any, lines: Sequence[Line], setting: Setting) -> Line:
    kind, fact = field_of(raw, "kind", str), setting.text.fact(field_of(raw, "fact", str))
    insist(kind in KINDS, "there is no such kind of step")
    uses, discharges = _earlier(raw, "uses", lines), _earlier(raw, "discharges", lines)
    setting.meter.spend(sum(5 + len(line.assumptions) for line in (*uses, *discharges)))
    setting.meter.spend(sum(side.weight for line in uses for side in sides(line.fact)) // 8)
    step = Step(fact, field_of(raw, "witness", dict), uses, discharges, setting)
    check(kind, step)
    insist(len(step.discharges) == len(discharges), "it has more parts than its rule asks for")
    return step.line(kind)


def _earlier(raw: Any, key: str, lines: Sequence[Line]) -> list[Line]:
    numbers = field_of(raw, key, list)
    insist(all(type(n) is int and 1 <= n <= len(lines) for n in numbers), "it may cite only earlier steps")
    return [lines[number - 1] for number in numbers]


def _conclude(problem: Problem, ends: Sequence[Line], setting: Setting) -> None:
    shown = {line.fact for line in ends}
    for goal in goals(problem):
        insist(goal in shown, f"it needs {quoted(goal)}")
    for assumption in (fact for line in ends for fact in line.assumptions):
        if assumption not in setting.granted:
            raise Rejected(f"it rests on {quoted(assumption)}, which is assumed and never discharged")


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except Rejected as error:
        raise type(error)(f"{place}: {error}") from None
    except InputError as error:
        raise OverLimit(f"{place}: {error.cause}") from None
    except RecursionError:
        raise OverLimit(f"{place}: it is nested too deeply") from None
