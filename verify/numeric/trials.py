"""Trying points on a problem, and the tally of what was seen."""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, fmpq, fmpq_mat

from verify.language.printer import show
from verify.language.problem import Problem, Variable
from verify.language.tree import Property, Relation, lazy
from verify.numeric.arithmetic import Value, entries_of, size_of
from verify.numeric.evaluate import Budget, Point
from verify.numeric.evidence import Attack, Counterexample, Doubt
from verify.numeric.facts import DIGITS, QUICK, Outcome, Truth, examine, failing_link, parts
from verify.numeric.process_state import precision
from verify.numeric.readable import NEGLIGIBLE, brief, decimal, exact_text, point_text, side_texts
from verify.numeric.sampling import Draw, Sampler

_LARGEST_RANKED = 8
_UNSETTLED, _LOOKED_OVER = 6, 30
_SECOND_LOOK = 200_000


@dataclass(frozen=True)
class Trial:
    how: Draw
    point: Point
    outcomes: list[Outcome]

    @lazy
    def refutes(self) -> bool:
        return failing_link(self.outcomes) is not None

    @lazy
    def confirms(self) -> bool:
        return all(outcome.holds for outcome in self.outcomes)

    @lazy
    def why_undefined(self) -> str:
        return next((outcome.cause for outcome in self.outcomes if outcome.truth is Truth.UNDEFINED), "")

    @property
    def doubted(self) -> Outcome | None:
        """A link that seems to fail, at a point that still refutes nothing."""
        if self.refutes or self.why_undefined:
            return None
        return next((o for o in self.outcomes if o.doubted or o.truth is Truth.FALSE), None)

    @property
    def is_estimated(self) -> bool:
        return not all(outcome.rigorous for outcome in self.outcomes)

    def doubt(self) -> Doubt:
        outcome = self.doubted
        assert outcome is not None
        left, right = side_texts(outcome.sides) if outcome.sides else ("", "")
        return Doubt(point_text(self.point), left, right, outcome.cause)

    def counterexample(self, problem: Problem) -> Counterexample:
        link = failing_link(self.outcomes)
        assert link is not None
        outcome = self.outcomes[link]
        certificate = "exact arithmetic" if _is_exact(outcome) else "ball arithmetic"
        left, right = side_texts(outcome.sides)
        if outcome.along:
            failure = problem.order_failure(link, outcome.along, f"tends to {left}")
            return Counterexample(
                point_text(self.point), link, failure, "", outcome.methods[0], show(outcome.along)
            )
        methods, part = "; ".join((certificate, *outcome.methods)), show(outcome.part) if outcome.part else ""
        return Counterexample(point_text(self.point), link, left, right, methods, part=part)


def key_of(point: Point) -> str:
    """Equal for equal points. It is text, since FLINT's rationals are slow to hash."""
    return repr([x.entries() if type(x) is fmpq_mat else x for x in point.values()])


def _is_exact(outcome: Outcome) -> bool:
    return not any(type(x) is arb for side in outcome.sides for x in parts(QUICK, side))


def _has_zero_matrix(trial: Trial) -> bool:
    return any(type(x) is fmpq_mat and not any(x.entries()) for x in trial.point.values())


def _obscurity(trial: Trial) -> tuple[bool, int]:
    """A doubt reads best with both sides, at a short point."""
    return not (trial.doubted and trial.doubted.sides), len(str(point_text(trial.point)))


def _degeneracy(trial: Trial) -> int:
    """How many values are special enough to hide a mistake: 0, ±1, repeated, diagonal or singular."""

    def is_special(x: Value) -> bool:
        if type(x) is not fmpq_mat:
            return type(x) is fmpq and x in (0, 1, -1)
        off_diagonal = (x[i, j] for i in range(x.nrows()) for j in range(x.ncols()) if i != j)
        return not any(off_diagonal) or (x.nrows() <= _LARGEST_RANKED and x.rank() < min(size_of(x)))

    values = list(trial.point.values())
    return sum(
        is_special(x) or any(type(y) is type(x) and y == x for y in values[:place])
        for place, x in enumerate(values)
    )


def _only_degenerate(confirmed: list[Trial], trials: list[Trial]) -> bool:
    """Whether a point that was left open is more general than every confirmed one."""
    left_open = [trial for trial in trials if not (trial.confirms or trial.why_undefined)]
    if not (confirmed and left_open):
        return False
    return min(map(_degeneracy, left_open)) < min(map(_degeneracy, confirmed))


def _unsettled(trials: list[Trial]) -> list[Trial]:
    """The doubted points first; then the first one, and the most general."""
    left_open = [t for t in trials if not t.why_undefined and (t.is_estimated or not t.confirms)]
    doubted = sorted((trial for trial in left_open if trial.doubted), key=_obscurity)
    general = sorted(left_open[:_LOOKED_OVER], key=lambda trial: (_degeneracy(trial), _obscurity(trial)))
    chosen = {id(trial): trial for trial in (*doubted[:2], *general[:2], *left_open)}
    return [*chosen.values()][:_UNSETTLED]


class Trials:
    """`spent` counts all work, so that each phase of a search can be given its share."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.sampler = problem, Sampler(problem)
        self.seen: dict[object, Trial] = {}
        self.spent = 0

    @precision()
    def attempt(self, how: Draw, allowance: int) -> Trial | None:
        budget, trial = Budget(allowance), None
        if (point := self.sampler.draw(how, budget)) is not None:
            key = key_of(point)
            trial = self.seen.get(key)
            if trial is None or any(outcome.truth is Truth.UNREACHED for outcome in trial.outcomes):
                trial = self.seen[key] = Trial(how, point, examine(self.problem.links, point, budget))
                if trial.doubted and allowance < _SECOND_LOOK:
                    # A doubt decides the verdict, so it must not stand only for want of work.
                    budget, allowance = Budget(_SECOND_LOOK), _SECOND_LOOK + allowance - budget.left
                    trial = self.seen[key] = Trial(how, point, examine(self.problem.links, point, budget))
        self.spent += allowance - budget.left + 30
        return trial

    def refuting(self, how: Draw, allowance: int) -> Trial | None:
        trial = self.attempt(how, allowance)
        return trial if trial and trial.refutes else None

    def without_estimates(self, most: int, allowance: int) -> Trial | None:
        """Try a few points again that only an estimate confirms; a counterexample if one turns out to be."""
        estimated = [
            (key, trial) for key, trial in self.seen.items() if trial.confirms and trial.is_estimated
        ]
        for key, trial in sorted(estimated, key=lambda item: _degeneracy(item[1]))[:most]:
            outcomes = examine(self.problem.links, trial.point, Budget(allowance), trust_estimates=False)
            again = Trial(trial.how, trial.point, outcomes)
            if again.refutes or again.why_undefined or again.doubted:
                self.seen[key] = again
                return again if again.refutes else None
        return None

    def are_all_degenerate(self) -> bool:
        return all(map(_degeneracy, self.seen.values()))

    def attempt_enclosed(self, point: Point, allowance: int) -> None:
        """Try a point that is known only to lie in some balls."""
        key = tuple(map(str, point_text(point).values()))
        trial = Trial(Draw(), point, examine(self.problem.links, point, Budget(allowance)))
        if trial.why_undefined or all(outcome.sides for outcome in trial.outcomes):
            self.seen[key] = trial

    def summary(self, found: Trial | None, in_mpmath: int) -> Attack:
        trials = list(self.seen.values())
        confirmed = [trial for trial in trials if trial.confirms]
        undefined = [trial for trial in trials if trial.why_undefined]
        false = [trial for trial in trials if trial.refutes and not found]
        doubted = [trial for trial in trials if trial.doubted]
        clearest = min(doubted, key=_obscurity, default=None)
        outcomes = [outcome for trial in confirmed for outcome in trial.outcomes]
        is_exact = all(outcome.truth is Truth.TRUE and _is_exact(outcome) for outcome in outcomes[:200])
        arithmetic = "exact rationals" if is_exact else "exact rationals and Arb balls"
        if any(trial.is_estimated for trial in confirmed):
            arithmetic += ", with numerical estimates"
        if any(outcome.along for outcome in outcomes):
            arithmetic = "at each, an asymptotic expansion of the quotient"
        if in_mpmath:
            arithmetic += f"; mpmath agrees at {in_mpmath} of the points"
        residual, margin = (self._extreme(confirmed, equalities) for equalities in (True, False))
        return Attack(
            counterexample=found.counterexample(self.problem) if found else None,
            admissible=len(trials),
            defined=len(trials) - len(undefined),
            points=len(confirmed),
            digits=DIGITS,
            ranges={v.name: self._range(v, confirmed or trials) for v in self.problem.variables if trials},
            worst_residual=residual,
            tightest_margin=margin,
            arithmetic=arithmetic,
            undefined_at=point_text(undefined[0].point) if undefined else None,
            undefined_because=undefined[0].why_undefined if undefined else "",
            false_near=point_text(false[0].point) if false else None,
            doubt=clearest.doubt() if clearest else None,
            unsettled=tuple(point_text(trial.point) for trial in _unsettled(trials)),
            only_degenerate=_only_degenerate(confirmed, trials),
        )

    def _extreme(self, trials: list[Trial], equalities: bool) -> str | None:
        """The worst residual or the tightest margin, relative to the larger side."""
        gaps = [
            (
                outcome.gap / outcome.scale if outcome.scale > 0 else outcome.gap,
                bool(outcome.scale > 0),
                trial,
            )
            for trial in trials
            for link, outcome in zip(self.problem.links, trial.outcomes, strict=True)
            if isinstance(link, Relation) and (link.op == "==") == equalities
            if outcome.gap is not None and outcome.scale is not None
        ]
        if not gaps:
            return None
        # Most bounds are tight at a zero vector, which says nothing of them.
        gaps = [entry for entry in gaps if not (entry[0].is_zero() and _has_zero_matrix(entry[2]))] or gaps
        gap, relative, trial = min(gaps, key=lambda entry: entry[0].mid())
        size = "below 1e-9999" if abs(gap) < NEGLIGIBLE else decimal(abs(gap), 2 if equalities else 3)
        text = "0" if gap.is_zero() else size + " (relative)" * relative
        if equalities:
            return text
        place = ", ".join(
            f"{name} = {brief(x) if type(x) is fmpq else exact_text(x)}"
            if len(entries_of(x)) <= 9
            else f"a {x.nrows()}×{x.ncols()} {name}"
            for name, x in trial.point.items()
        )
        return f"{text} at {place}" if place else text

    def _range(self, variable: Variable, trials: list[Trial]) -> str:
        values = [trial.point[variable.name] for trial in trials]
        if variable.unknown:
            return "; ".join(dict.fromkeys(member.family for member in values))
        if variable.shape:
            facts = self.problem.assumptions
            kinds = [f.name for f in facts if isinstance(f, Property) and f.term == variable.term]
            sizes = sorted({*map(size_of, values)})
            span = " to ".join(dict.fromkeys("{}×{}".format(*size) for size in (sizes[0], sizes[-1])))
            return " ".join(["random", *kinds, "matrices,", span])
        rationals = sorted({x for x in values if type(x) is fmpq})
        if len(rationals) <= 2:
            others = dict.fromkeys(exact_text(x) for x in values if x not in rationals)
            return ", ".join([*map(brief, rationals), *others][:4])
        return f"{len(rationals)} values from {brief(rationals[0])} to {brief(rationals[-1])}"
