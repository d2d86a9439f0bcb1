"""A replayed proof as lines of text: `fact: reason`. A sub-step is indented by two spaces a level.

Whoever prints the lines numbers those that are not indented, from 1. `(3)` in a reason is that number.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from verify.judging.narration.notation import Notation
from verify.judging.narration.outline import STATED, Outline, Scope, Told, is_bookkeeping, is_linear
from verify.judging.narration.reasons import listed, methods, reason
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.kernel.replay import Replayed
from verify.kernel.settled_terms import settle_fact, sizes_of
from verify.language.printer import show
from verify.language.recursion import deep_recursion
from verify.language.tree import Fact, MatrixName, links_of, sides
from verify.prove.proof import Proof

_MACHINE_MADE = re.compile(r"t\d+")  # an abbreviation that only keeps a certificate short
_WORTH_A_NAME = 60  # nodes
_LONGEST_QUOTE = 48  # characters
_MOST_QUOTES = 4


def narrate(proof: Replayed, accounts: Mapping[Fact, Proof] | None = None) -> tuple[str, ...]:
    """The idea of the proof. `accounts` has what the fast provers say of its holes."""
    return tuple(_Idea(proof, accounts or {}).lines())


def holes_of(proof: Replayed) -> tuple[str, ...]:
    holes = [line.fact for line in proof.lines if line.kind == HOLE]
    return tuple(map(_Names(proof).notation.text, holes)) if holes else ()


@deep_recursion
def narrate_in_full(proof: Replayed) -> tuple[str, ...]:
    """Every step, under the number that it has in the certificate."""
    names = _Names(proof)
    notation, numbers = names.notation, {line: number for number, line in enumerate(proof.lines, 1)}
    granted = {line.fact for line in proof.lines if line.kind == "given"}

    def references(lines: Iterable[Line]) -> str:
        found = [f"({numbers[line]})" for line in lines]
        return f"; from {', '.join(found)}" if found else ""

    texts: list[str] = []
    for line in proof.lines:
        local = _conditions(line.assumptions - granted - {line.fact}, notation, full=True)
        why = reason(line, notation, full=True) + references((*line.uses, *line.discharges))
        texts.append(f"{notation.text(line.fact)}: {why}" + f"; if {local}" * bool(local))
        texts += [f"  where {definition}" for definition in names.new_definitions()]
    return (*texts, f"{show(proof.problem.statement)}: the claim{references(proof.ends)}")


class _Names:
    """The abbreviations of a proof. One that is not among the givens is defined where it is first used."""

    def __init__(self, proof: Replayed) -> None:
        meanings = dict(proof.problem.definitions)
        self.defined = set(meanings)
        for name, term in proof.abbreviations.items():
            if not isinstance(term, MatrixName) and not _MACHINE_MADE.fullmatch(name):
                meanings.setdefault(name, term)
        own = Notation(meanings)
        long = {
            name: term
            for name, term in proof.abbreviations.items()
            if name not in meanings and own.tidy(term).weight > _WORTH_A_NAME
        }
        self.notation = Notation(meanings | long) if long else own

    def new_definitions(self) -> list[str]:
        """Each after those that it is made of."""
        texts: dict[str, str] = {}
        while fresh := [name for name in self.notation.used if name not in self.defined]:
            self.defined.update(fresh)
            texts |= {name: self.notation.definition(name) for name in fresh}
        return [texts[name] for name in self.notation.bodies if name in texts]


class _Idea:
    def __init__(self, proof: Replayed, accounts: Mapping[Fact, Proof]) -> None:
        self.proof, self.accounts, self.names = proof, accounts, _Names(proof)
        self.notation = self.names.notation
        shown = {line.fact: line for line in proof.ends}
        links = zip(map(settle_fact, proof.problem.links), links_of(proof.problem.statement), strict=False)
        conclusions = {shown[link]: show(written) for link, written in links}
        self.outline = Outline(proof.lines, list(conclusions), self.notation)
        self.as_written = {self.outline.originals.get(line, line): text for line, text in conclusions.items()}
        self.numbers: dict[Line, int] = {}

    def lines(self) -> Iterator[str]:
        count = 0
        for told in self.outline.top.steps:
            texts = [*self._step(told, self.outline.top)]
            if told is self.outline.top.steps[-1]:
                texts += [f"  {text}" for text in self._definedness()]
            definitions = [f"let {definition}" for definition in self.names.new_definitions()]
            count += len(definitions) + 1
            self.numbers[told.line] = count
            yield from (*definitions, *texts)

    def _step(self, told: Told, scope: Scope, assertion: str = "") -> Iterator[str]:
        line = told.line
        assertion = assertion or self.as_written.get(line) or self.notation.text(line.fact)
        if local := _conditions(line.assumptions - scope.assumed, self.notation):
            assertion = f"if {local}, then {assertion}"
        yield f"{assertion}: {self._reason(told)}"
        for part in told.parts:
            yield from (f"  {text}" for text in self._part(part, line))
        if line.kind == HOLE and line.fact in self.accounts:
            yield from self.accounts[line.fact].lines(indent=1)

    def _part(self, scope: Scope, whole: Line) -> Iterator[str]:
        conditions = _conditions(scope.own, self.notation)
        heading = f"{'for' if scope.names else 'if'} {conditions}" if conditions else ""
        if len(scope.steps) == 1 and heading:
            [told] = scope.steps
            fact = "" if told.line.fact == whole.fact else f", {self.notation.text(told.line.fact)}"
            yield from self._step(told, scope, heading + fact)
            return
        yield from [heading] * bool(heading)
        for told in scope.steps:
            yield from ("  " * bool(heading) + text for text in self._step(told, scope))

    def _reason(self, told: Told) -> str:
        line, outline = told.line, self.outline
        support = outline.support(line)
        parts = {step.line for part in told.parts for step in part.steps}
        earlier = [part for part in support.told if part not in parts]
        grounds = [f"({number})" for number in sorted(self.numbers[p] for p in earlier if p in self.numbers)]
        grounds += ["the above"] * any(part not in self.numbers for part in earlier)
        grounds += self._quotes(line, support.folded)
        text = reason(line, self.notation, full=False)
        taken = methods([part for part in support.folded if not (line.kind == part.kind == "cases")])
        if line.kind in ("equals", "evident") and (grounds or taken):
            return f"by {listed([*grounds, *taken])}"
        return f"{text}, using {listed([*grounds, *taken])}" if grounds or taken else text

    def _quotes(self, line: Line, folded: Sequence[Line]) -> list[str]:
        """The short facts that it uses directly, and that are not told. Bounds on sizes go without saying."""
        direct = [used for used in line.uses if used in folded and used.kind not in ("assume", "equals")]
        if line.kind == "identity":
            direct = [used for used in direct if used.kind == "given" or getattr(used.fact, "op", "") == "=="]
        sizes = {*sizes_of(line.fact)}
        telling = (used for used in direct if sizes.isdisjoint(sides(used.fact)) or line.kind == "sign")
        short = (used for used in telling if _weight(used.fact, self.notation) < _LONGEST_QUOTE // 2)
        return [*dict.fromkeys(self.notation.text(used.fact) for used in short)][:_MOST_QUOTES]

    def _definedness(self) -> Iterator[str]:
        """What it takes for the claim's terms to be defined, beyond the givens and the sizes."""
        stack = [line for line in self.proof.ends if line.kind == "defined"]
        needed: dict[Line, None] = {}
        for line in stack:
            for part in (*line.uses, *line.discharges):
                if part.kind == "defined" and part not in stack:
                    stack.append(part)
                elif part.kind not in STATED and not _goes_without_saying(part.fact):
                    needed[part] = None
        short = [line for line in needed if _weight(line.fact, self.notation) < _LONGEST_QUOTE]
        texts = [self.notation.text(line.fact) for line in short[:_MOST_QUOTES]]
        if texts:
            more = len(needed) - len(texts)
            yield f"its terms are defined: {listed(texts + [f'{more} more'] * bool(more))}"


def _goes_without_saying(fact: Fact) -> bool:
    return is_bookkeeping(fact) or all(map(is_linear, sides(fact)))


def _weight(fact: Fact, notation: Notation) -> int:
    return sum(notation.tidy(side).weight for side in sides(fact))


def _conditions(facts: Iterable[Fact], notation: Notation, *, full: bool = False) -> str:
    texts = [notation.text(fact) for fact in facts if full or not is_bookkeeping(fact)]
    return listed(texts if isinstance(facts, tuple) else sorted(texts))
