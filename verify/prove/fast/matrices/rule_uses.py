"""A trusted rule at particular terms, with its hypotheses proved."""

from __future__ import annotations

from dataclasses import dataclass

from verify.errors import InputError
from verify.kernel.theorems import RULES
from verify.language.tree import Fact, Term
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.proof import Proof, joined
from verify.prove.instances import specialise


@dataclass(frozen=True)
class Proposal:
    """A rule that might help. Proposing is untrusted: `justify` is what accepts."""

    rule: str
    values: tuple[tuple[str, Term], ...]

    def justify(self, context: Context, tier: Tier = Tier.DEEP) -> RuleUse | None:
        rule = RULES[self.rule]
        try:
            instance = specialise(rule.problem, dict(self.values))
        except InputError:
            return None  # the shapes do not fit, which is the proposer's fault and not the user's
        if not (hypotheses := instance.discharge(context, tier)):
            return None
        text = f"{'; '.join(map(context.show, instance.conclusions))}: by the rule {rule.name} ({rule.title})"
        return RuleUse(instance.conclusions, Proof(text, (hypotheses,), rule.name))


@dataclass(frozen=True)
class RuleUse:
    conclusions: tuple[Fact, ...]
    proof: Proof


@dataclass(frozen=True)
class Lemma:
    """A fact that might help, to be proved by the methods, with the help of what `using` gives."""

    fact: Fact
    using: tuple[Suggestion, ...] = ()

    def justify(self, context: Context, tier: Tier = Tier.DEEP) -> RuleUse | None:
        proofs = []
        for suggestion in self.using:
            if not (use := suggestion.justify(context, tier)):
                return None
            proofs.append(use.proof)
            context = context.assume(*use.conclusions)
        if not (proof := context.prove(self.fact, tier)):
            return None
        return RuleUse((self.fact,), joined(*proofs, proof))


Suggestion = Proposal | Lemma


def propose(rule: str, /, **values: Term) -> Proposal:
    return Proposal(rule, tuple(values.items()))
