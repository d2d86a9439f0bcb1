"""A claim on a grid, to the digits asked for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import Literal, overload

from flint import arb, fmpq

from verify.errors import InputError
from verify.language.fact_terms import names_in, sides
from verify.language.problem import Problem, read_problem
from verify.language.tree import Relation
from verify.numeric.arithmetic import Undefined, Unsure, Value, entries_of, is_matrix
from verify.numeric.balls import Balls
from verify.numeric.closed_forms import ClosedForms, Form
from verify.numeric.evaluate import Budget, Point, Spectrum
from verify.numeric.evidence import GRID_DIGITS, OUTSIDE, Attack, Row
from verify.numeric.facts import CAREFUL, FullEvaluation, Outcome, Truth, admits, decide
from verify.numeric.multiprecision import second_opinion
from verify.numeric.process_state import precision
from verify.numeric.readable import point_text, value_text
from verify.numeric.sampling import Draw, Sampler
from verify.numeric.trials import Trial

__all__ = ["Row", "grid_axes", "grid_point", "parse_range", "sweep"]

MAX_DIGITS = 10_000
MAX_VALUES = 10_000_000  # of one variable
MAX_GRID_POINTS = 10_000  # in a script, where every run pays for them
_WORK = 400_000_000  # at one point
_QUICK_WORK = 12_000  # mpmath is quick up to here
_DRAWS = 40
_TOO_MANY = f"a range has at most {MAX_VALUES:,} values"


class _Steps(Sequence[str]):
    """Equally spaced rationals as text, made when they are asked for."""

    def __init__(self, start: fmpq, step: fmpq, count: int) -> None:
        self.start, self.step, self.places = start, step, range(count)

    def __len__(self) -> int:
        return len(self.places)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self[place] for place in self.places[index]]
        return str(self.start + self.step * self.places[index])


def parse_range(text: str) -> tuple[str, Sequence[str]]:
    """`n=2..50`, `c=0..1:0.1` (with a step) or `c=0.1,0.5,1-1e-12`; ranges may stand in a list too."""
    name, equals, listed = (part.strip() for part in text.partition("="))
    if not (name and equals and listed):
        raise InputError("a range is written as n=2..50 or c=0.1,0.5,0.99", text)
    runs = [_run(item, text) for item in _items(listed)]
    if sum(map(len, runs)) > MAX_VALUES:
        raise InputError(_TOO_MANY, text)
    return name, runs[0] if len(runs) == 1 else [value for run in runs for value in run]


def _items(listed: str) -> Iterator[str]:
    depth = start = 0
    for place, character in enumerate(listed):
        depth += (character in "([") - (character in ")]")
        if character == "," and not depth:
            yield listed[start:place].strip()
            start = place + 1
    yield listed[start:].strip()


def _run(item: str, text: str) -> Sequence[str]:
    if not item:
        raise InputError("a value is missing between commas", text)
    if ".." not in item:
        _constant(item)
        return [item]
    span, _, stride = item.partition(":")
    first, _, last = span.partition("..")
    if not (first.strip() and last.strip()):
        raise InputError("a range needs both ends, as in 2..50", text)
    start, stop, step = (_constant(part) for part in (first, last, stride or "1"))
    if any(type(x) is not fmpq for x in (start, stop, step)) or step <= 0:
        raise InputError("the ends of a range must be rational, and its step positive", text)
    if not stride and (start.q != 1 or stop.q != 1):
        raise InputError("a range of fractions needs a step, as in 0.1..0.9:0.1", text)
    count = int(((stop - start) / step).floor()) + 1
    if not 0 < count <= MAX_VALUES:
        raise InputError("the range is empty" if count < 1 else _TOO_MANY, text)
    return _Steps(start, step, count)


@precision()
def _constant(text: str) -> Value:
    """A rational, or else a term without names."""
    if text.isascii() and text.isdigit() and len(text) < 100:
        return fmpq(int(text))
    try:
        problem = read_problem(f"{text} == 0")
    except InputError as error:
        raise InputError(error.cause, text, error.position) from None
    term = sides(problem.links[0])[0]
    if len(problem.links) > 1 or problem.variables:
        raise InputError("a value must be a number, such as 1/2, 1e-6 or pi/4", text)
    try:
        with precision(CAREFUL.bits):
            value = FullEvaluation(CAREFUL, {}, Budget(10**6)).side(term)
    except (Undefined, Unsure) as error:
        raise InputError(f"this has no value: {error}", text) from None
    if isinstance(value, float | Spectrum) or is_matrix(value):
        raise InputError("a value must be a finite number", text)
    return value if type(value) is fmpq else term


def sweep(
    problem: Problem,
    over: Mapping[str, Sequence[str]],
    *,
    digits: int = 50,
    arithmetic: Literal["auto", "mpmath", "arb"] = "auto",
) -> Iterator[Row]:
    """One row for each point of the grid, the last name varying fastest. Bad input raises at once."""
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits must be from 1 to {MAX_DIGITS:,}")
    if arithmetic not in ("auto", "mpmath", "arb"):
        raise InputError(f"the arithmetic is auto, mpmath or arb, not {arithmetic}")
    _check_axes(problem, over)
    sampler = Sampler(problem, fixed=list(over))
    return (_row(sampler, fixed, digits, arithmetic)[0] for fixed in _grid(list(over.items())))


def grid_axes(problem: Problem, grid: Sequence[tuple[str, str]]) -> dict[str, Sequence[str]]:
    """The values of each name in a script's grid. Bad input raises."""
    over = dict(parse_range(f"{name}={values}") for name, values in grid)
    if (count := prod(map(len, over.values()))) > MAX_GRID_POINTS:
        raise InputError(f"it has {count:,} points, and {MAX_GRID_POINTS:,} is the most; use `verify sweep`")
    _check_axes(problem, over)
    return over


@precision()
def grid_point(problem: Problem, values: Mapping[str, str]) -> tuple[Row, Attack]:
    """One row in mpmath, and what it holds against the claim."""
    fixed = {name: _constant(text) for name, text in values.items()}
    row, trial = _row(Sampler(problem, fixed=list(fixed)), fixed, GRID_DIGITS, "mpmath")
    if trial is None:
        return row, Attack()
    return row, Attack(
        counterexample=trial.counterexample(problem) if trial.refutes else None,
        admissible=1,
        undefined_at=row.point if trial.why_undefined else None,
        undefined_because=trial.why_undefined,
        doubt=trial.doubt() if trial.doubted else None,
    )


def _check_axes(problem: Problem, over: Mapping[str, Sequence[str]]) -> None:
    problem.refuse_unknowns("evaluated on a grid")
    numbers = [variable.name for variable in problem.variables if not variable.shape]
    for name, values in over.items():
        if name not in numbers:
            offer = f"it has {', '.join(numbers)}" if numbers else "it has none"
            raise InputError(f"{name} is not a number that the claim leaves free; {offer}")
        if isinstance(values, str) or not values:
            raise InputError(f"{name} needs a list of values")
        for value in () if isinstance(values, _Steps) else values:
            _constant(value)


def _grid(axes: list[tuple[str, Sequence[str]]]) -> Iterator[dict[str, Value]]:
    if not axes:
        yield {}
        return
    (name, values), *others = axes
    for text in values:
        value = fmpq(text) if isinstance(values, _Steps) else _constant(text)
        yield from ({name: value, **rest} for rest in _grid(others))


@precision()
def _row(sampler: Sampler, fixed: Point, digits: int, arithmetic: str) -> tuple[Row, Trial | None]:
    """With the trial behind it, if a point here meets the givens."""
    problem = sampler.problem
    for fact in problem.assumptions:
        if names_in(fact) <= fixed.keys() and not admits([fact], fixed, Budget(_WORK)):
            return Row(point_text(fixed), note=f"{OUTSIDE}: needs {problem.show(fact)}"), None
    sampler.random.seed(0)  # so that a row does not depend on the rows before it
    draws = (Draw("spread" if k % 2 else "plain", 2 - k % 3, k, fixed) for k in range(_DRAWS))
    point = next((p for how in draws if (p := sampler.draw(how, Budget(_WORK // _DRAWS))) is not None), None)
    if point is None:
        return Row(point_text(fixed), note="no point that meets the givens was found here"), None
    outcomes, work = _enclose(problem, point, digits)
    trial = Trial(Draw(), {**fixed, **point}, outcomes)
    if arithmetic == "auto" and work > _QUICK_WORK:
        arithmetic = "arb"
    return _described(problem, trial, digits, arithmetic), trial


def _described(problem: Problem, trial: Trial, digits: int, arithmetic: str) -> Row:
    point, outcomes, shown = trial.point, trial.outcomes, point_text(trial.point)
    if lacking := next((o for o in outcomes if o.truth is Truth.UNDEFINED), None):
        return Row(shown, note=f"undefined: {lacking.cause}")
    if lacking := next((o for o in outcomes if not o.sides), None):
        return Row(shown, note=f"no value: {lacking.cause}")

    failing = next((k for k, outcome in enumerate(outcomes) if outcome.truth is Truth.FALSE), None)
    first, last = (0, -1) if failing is None else (failing, failing)
    facts = [outcome.part or link for link, outcome in zip(problem.links, outcomes, strict=True)]
    terms, values = [sides(facts[first])[0]], [outcomes[first].sides[0]]
    if isinstance(link := facts[last], Relation):
        terms, values = [*terms, link.right], [*values, outcomes[last].sides[1]]
    notes = [f"link {failing + 1} fails"] if failing is not None and len(outcomes) > 1 else []
    notes += [f"the sides are those of {problem.show(facts[last])}"] * bool(outcomes[last].part)
    if any(outcome.doubted for outcome in outcomes):
        notes.append("fails by a numerical estimate")
    elif trial.is_estimated:
        notes.append("rests on a numerical estimate")
    if not (sharp := all(_is_sharp(value, digits) for value in values)):
        notes.append("only the digits shown are known")
    used = "arb"
    if arithmetic == "mpmath" or (arithmetic == "auto" and sharp):
        # The inner terms of a chain are not shown, but the row speaks for them too.
        known = dict(zip(terms, values, strict=True))
        for fact, outcome in zip(facts, outcomes, strict=True):
            known |= dict(zip(sides(fact), outcome.sides, strict=True))
        if opinion := second_opinion(list(known), list(known.values()), point, digits, _WORK):
            found = dict(zip(known, opinion, strict=True))
            values = [_to_show(x, found[term], digits) for term, x in zip(terms, values, strict=True)]
            used = "mpmath"
        elif arithmetic == "mpmath":
            notes.append("mpmath did not reach these digits")
    texts = [value_text(value, digits, fractions=False) for value in values] + [""]
    holds = False if failing is not None else all(outcome.holds for outcome in outcomes) or None
    return Row(shown, texts[0], texts[1], holds, _margin(problem, outcomes), used, "; ".join(notes))


def _to_show(enclosure: Value, by_mpmath: Value, digits: int) -> Value:
    """An exact value prints without rounding, and a ball about zero without digits that are noise."""
    is_exact = type(enclosure) is fmpq or (type(enclosure) is arb and enclosure.is_exact())
    return enclosure if is_exact or not _is_sharp(enclosure, digits) else by_mpmath


def _margin(problem: Problem, outcomes: list[Outcome]) -> float | None:
    """That of the tightest link; an equality that holds has none to offer in a chain with inequalities."""
    gaps = [
        (isinstance(link, Relation) and link.op == "==" and outcome.holds, float(outcome.gap))
        for link, outcome in zip(problem.links, outcomes, strict=True)
        if outcome.gap is not None
    ]
    if not gaps:
        return None
    is_equality, gap = min(gaps)
    return 0.0 if is_equality else gap if abs(gap) < float("inf") else None


def _enclose(problem: Problem, point: Point, digits: int) -> tuple[list[Outcome], int]:
    """Every link, in ever finer arithmetic until it is decided and its sides have their digits."""
    bits, budget = 4 * max(digits, 50) + 56, Budget(_WORK)
    outcomes: list[Outcome] = []
    ladder = (
        Balls(bits, exact_size=16),
        Balls(2 * bits, exact_size=16),
        ClosedForms(4 * bits, exact_size=256),
    )
    for arithmetic in (*ladder, ClosedForms(16 * bits)):
        if arithmetic not in ladder and _WORK - budget.left > _QUICK_WORK:
            break
        at = FullEvaluation(arithmetic, point, budget)
        finer = [_as_balls(decide(link, at), arithmetic) for link in problem.links]
        outcomes = finer if all(o.sides or o.truth is Truth.UNDEFINED for o in finer) else outcomes or finer
        if all(o.truth is not Truth.UNSURE and all(_is_sharp(x, digits) for x in o.sides) for o in finer):
            break
    return outcomes, _WORK - budget.left


def _as_balls(outcome: Outcome, arithmetic: Balls) -> Outcome:
    """Closed forms are summed at the precision that found them, since their terms may cancel."""
    with precision(arithmetic.bits):
        return outcome._replace(
            sides=tuple(arithmetic.lift(x) if type(x) is Form else x for x in outcome.sides)
        )


def _is_sharp(value: Value, digits: int) -> bool:
    if isinstance(value, float):
        return True
    with precision(4 * digits + 256):
        balls = [*map(CAREFUL.lift, entries_of(value.matrix if isinstance(value, Spectrum) else value))]
        size = max(x.abs_lower() for x in balls)
        return bool(max(x.rad() for x in balls) <= size * arb(10) ** -(digits + 2))
