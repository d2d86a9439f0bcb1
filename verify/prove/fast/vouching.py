"""The fast provers' door. They are asked only for a fact that has no witness, and their word stands as a hole."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from verify.kernel.premises import Setting
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.settled_terms import DEFINED, settle_fact
from verify.kernel.step_text import StepText
from verify.kernel.theorem_steps import is_finite
from verify.language.definedness import is_infinite
from verify.language.shapes import shape
from verify.language.tree import INFINITY, Fact, Property, Relation
from verify.prove.effort import GiveUp, OutOfWork, restart_costs
from verify.prove.fast.context import Context, Search
from verify.prove.fast.proof import Proof
from verify.prove.fast.search import METHODS
from verify.prove.hints import Hints, Use
from verify.prove.witnesses.logic.contradicting import is_plain
from verify.prove.witnesses.proving import Ceiling, Ground, Quest
from verify.prove.witnesses.toolbox import TOOLBOX

WORK = 3_000  # for each fact that they are asked for
_SHARE = 0.8  # of what is left, for the witness of a sub-goal


class FastProvers:
    """For one claim. `proofs` has all that they have shown, and `missed` what they last failed to."""

    def __init__(self, plan: Hints, effort: float = 1.0) -> None:
        restart_costs()
        self.problem, self.share = plan.problem, WORK * effort
        self.can_read = not (plan.problem.needs_witnesses or plan.needs_witnesses)
        self.search = Search(
            METHODS, self.share, plan.problem.show, set(plan.names), has_witness=self._has_witness
        )
        self.given = Context(self.search, plan.problem.assumptions if self.can_read else ())
        self.proofs: list[Proof] = []
        self.missed: Fact | Use | None = None
        self.hypothesis: Fact | None = None  # the one with no witness, if a theorem was missed
        self.unwitnessed: Fact | Use | None = None  # what the search for witnesses has just failed on

    def vouch(
        self,
        wanted: Fact | Use,
        earlier: Sequence[Fact | Use] = (),
        is_witnessed: Callable[[Fact], bool] = lambda _: False,
    ) -> bool:
        """Whether the fact is defined and true, or the theorem applies.

        Of the `earlier` hints and cases, one is assumed only if it is shown here, or `is_witnessed` to be
        defined and true: to assume a fact is also to assume that its terms are defined.
        """
        context = self.given
        for step in earlier if self.can_read else ():
            facts = step.instance.conclusions if isinstance(step, Use) else (step,)
            if all(map(is_witnessed, facts)) or self._shows(step, context):
                context = context.assume(*facts)
        self.missed = None if self.can_read and self._shows(wanted, context) else wanted
        return self.missed is None

    def vouch_for_links(self, earlier: Sequence[Fact | Use] = ()) -> bool:
        return all(self.vouch(link, earlier) for link in self.problem.links)

    def see_contradiction(self) -> bool:
        """A cheap look only: the judge also asks for a point that meets the givens."""
        with suppress(GiveUp, OutOfWork):
            algebra = self.given.algebra
            return any(not algebra.sign(value) & signs for value, signs in list(algebra.facts))
        return False

    def _has_witness(self, fact: Fact, context: Context) -> bool:
        """For a sub-goal about plain numbers, from what is known of those, or for a property of a matrix."""
        is_of_matrix = isinstance(fact, Property) and bool(shape(fact.term))
        if not (is_of_matrix or is_plain(fact)) or (fact == self.unwitnessed and self.search.depth == 1):
            return False
        work, meter = self.search.work * _SHARE, Meter()
        setting = Setting(StepText((), meter), meter, {}, {})
        # Finders take fractions of what they are told is left, so it is the ceiling that stops them.
        quest = Quest(TOOLBOX, setting, {*self.search.reserved}, 2 * work, work, ceiling=Ceiling(work))
        line, known = (
            None,
            [given for given in filter(is_finite, context.facts) if is_of_matrix or is_plain(given)],
        )
        with suppress(GiveUp, OutOfWork, Rejected):
            line = Ground(quest).assume(*known).prove(fact)
        self.search.spend(work - max(quest.ceiling.left, 0))
        # Nothing replays this line, so see that it rests on nothing else.
        return line is not None and line.assumptions <= {*map(settle_fact, known)}

    def _shows(self, wanted: Fact | Use, context: Context) -> bool:
        self.search.work, proof = self.share, None
        with suppress(OutOfWork):
            if isinstance(wanted, Use):
                proof = wanted.instance.discharge(context)
            elif isinstance(wanted, Property) and wanted.name == DEFINED:
                proof = context.is_defined(term := wanted.term)
                if not proof and is_infinite(term):  # in the kernel, only a finite limit is defined
                    proof = context.prove_all([Relation("<", term, INFINITY), Relation(">", term, -INFINITY)])
            else:
                proof = context.prove(wanted)
        self.proofs += [proof] if proof else []
        self.search.work = float("inf")  # assuming a fact costs a little too
        return proof is not None
