"""One step put to its rule, with whatever it uses taken on trust."""

import pytest

from verify.kernel.kinds import check
from verify.kernel.premises import Line, Setting, Step
from verify.kernel.refusals import Meter
from verify.kernel.step_text import StepText
from verify.language.problem import read_problem


@pytest.fixture
def still_assumed():
    def run(declared, kind, fact, uses, witness, part):
        """What the step still assumes, beyond what it uses."""
        meter = Meter()
        text = StepText(read_problem("0 == 0", declared).variables, meter)

        def facts(texts):
            return [text.fact(one) for one in texts.split("; ") if one]

        shown, _, assumed = part.partition(" if ")
        parts = [Line(one, "hole", frozenset(facts(assumed))) for one in facts(shown)]
        used = [Line(one, "hole", frozenset()) for one in facts(uses)]
        step = Step(text.fact(fact), witness, used, parts, Setting(text, meter, {}, {}))
        check(kind, step)
        return step.line(kind).assumptions

    return run
