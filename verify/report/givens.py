"""Which givens to show where: a setting once, and with each claim what is its own."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from verify.judging.results import Result
from verify.kernel.theorems import RULES
from verify.language.fact_terms import terms_of
from verify.language.problem import Problem
from verify.language.tree import Definition, Given

Givens = tuple[Given, ...]

_SHORTEST_SETTING = 4
# The article, the label of a sub-step, and a theorem's own name for a value.
_NO_NAME = re.compile(r"\ba (?!and |times )(?=[a-z]{3})|(?<!\S)\([a-z]+\)|\w+ = ")


def givens_in_use(result: Result, *, steps: bool = True) -> Givens:
    texts = [*_formulas_of(result) * steps, *result.needs]
    return givens_behind(result.problem, re.findall(r"\w+", " ".join(texts)))


def givens_behind(problem: Problem, names: Iterable[str]) -> Givens:
    """All but the definitions that neither the problem nor these names refer to: a shared setting has many."""
    unused = {given.name: given for given in problem.givens if isinstance(given, Definition)}
    said = [problem.statement, *(given for given in problem.givens if not isinstance(given, Definition))]
    waiting = [*names, *(name for item in said for term in terms_of(item) for name in term.names)]
    while waiting:
        if definition := unused.pop(waiting.pop(), None):
            waiting += definition.term.names
    return without(problem.givens, [*unused.values()])


def _formulas_of(result: Result) -> list[str]:
    """Its steps, less the words that could be taken for names."""
    text = "\n".join(result.steps)
    for name in result.rules:
        text = text.replace(f"({RULES[name].title})", "") if name in RULES else text
    return [_NO_NAME.sub("", text)]


def settings_of(results: Sequence[Result]) -> dict[str, Givens]:
    """By id, the givens that a claim opens with like others, chosen to spare the most repeats."""
    settings: dict[str, Givens] = {}
    while True:
        sharing: dict[Givens, list[str]] = defaultdict(list)
        for result in results:
            if result.id not in settings:
                for length in range(_SHORTEST_SETTING, len(result.problem.givens) + 1):
                    sharing[result.problem.givens[:length]].append(result.id)
        best = max(sharing, key=lambda givens: len(givens) * (len(sharing[givens]) - 1), default=())
        if len(sharing[best]) < 2:
            return settings
        settings |= dict.fromkeys(sharing[best], best)


def without(givens: Iterable[Given], others: Sequence[Given]) -> Givens:
    return tuple(given for given in givens if given not in others)
