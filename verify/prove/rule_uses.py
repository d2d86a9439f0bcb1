"""A trusted rule at particular terms, with its hypotheses proved."""

from __future__ import annotations

from dataclasses import dataclass

from verify.language.tree import Fact, Term
from verify.prove.context import Context, Tier
from verify.prove.instances import specialise
from verify.prove.proof import Proof
from verify.prove.rules import RULES


@dataclass(frozen=True)
class Proposal:
    """A rule that might help. Proposing is untrusted: `justify` is what accepts."""

    rule: str
    values: tuple[tuple[str, Term], ...]

    def justify(self, context: Context, tier: Tier = Tier.DEEP) -> RuleUse | None:
        rule = RULES[self.rule]
        instance = specialise(rule.problem, dict(self.values))
        if not (hypotheses := instance.discharge(context, tier)):
            return None
        text = f"{'; '.join(map(context.show, instance.conclusions))}: by the rule {rule.name} ({rule.title})"
        return RuleUse(instance.conclusions, Proof(text, (hypotheses,), rule.name))


@dataclass(frozen=True)
class RuleUse:
    conclusions: tuple[Fact, ...]
    proof: Proof


def propose(rule: str, /, **values: Term) -> Proposal:
    return Proposal(rule, tuple(values.items()))
