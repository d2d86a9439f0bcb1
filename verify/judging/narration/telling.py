"""A replayed proof as lines of text: `fact: reason`. A sub-step is indented by two spaces a level.

Whoever prints the lines numbers those that are not indented, from 1. `(3)` in a reason is that number,
and `(b)` is the sub-step that opens with it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, pairwise
from string import ascii_lowercase

from verify.judging.narration.algebra_words import weighted_sum
from verify.judging.narration.proof_outline import Outline, Scope, Told
from verify.judging.narration.reasons import (
    assertion_of,
    by_cases,
    conditions,
    heading,
    listed,
    methods,
    outcome,
    quotation,
    reason,
)
from verify.judging.narration.shorthand import MACHINE_MADE, Notation
from verify.judging.narration.weighing import (
    NAMED,
    STATED,
    Scales,
    is_about_types,
    is_arithmetic,
    is_bookkeeping,
    is_definition,
)
from verify.kernel.approaches import meaning
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.kernel.replay import Replayed
from verify.kernel.settled_terms import settle_fact, sizes_of
from verify.language.fact_terms import names_in, sides, terms_of
from verify.language.orders import approach, order_in
from verify.language.printer import show
from verify.language.problem import Problem
from verify.language.recursion import deep_recursion
from verify.language.tree import INFINITY, ONE, Definition, Fact, MatrixName, Name, Relation, subterms
from verify.prove.fast.proof import Proof

_LARGEST_QUOTE, _WORTH_A_NAME = 20, 50  # nodes
_MOST_QUOTES = 4


def narrate(
    proof: Replayed, hinted: Iterable[Fact | str] = (), accounts: Mapping[Fact, Proof] | None = None
) -> tuple[str, ...]:
    """The idea. `hinted` has the facts and theorems in the hints; `accounts`, the provers' word on holes."""
    return tuple(_Idea(proof, hinted, accounts or {}).lines())


def holes_of(proof: Replayed) -> tuple[str, ...]:
    holes = [line.fact for line in proof.lines if line.kind == HOLE]
    return tuple(map(_Names(proof).notation.text, holes)) if holes else ()


@deep_recursion
def narrate_in_full(proof: Replayed) -> tuple[str, ...]:
    """Every step, under the number that it has in the certificate."""
    names = _Names(proof, full=True)
    notation, numbers = names.notation, {line: number for number, line in enumerate(proof.lines, 1)}
    granted = {line.fact for line in proof.lines if line.kind == "given"}

    def references(lines: Iterable[Line]) -> str:
        found = [f"({numbers[line]})" for line in lines]
        return f"; from {', '.join(found)}" if found else ""

    texts: list[str] = []
    for line in proof.lines:
        local = conditions(line.assumptions - granted - {line.fact}, notation, full=True)
        why = reason(line, notation, full=True) + references((*line.uses, *line.discharges))
        is_respelling = line.kind in ("identity", "equals") and len(notation.key(line.fact)) == 1
        fact = notation.untidied(line.fact) if is_respelling else notation.text(line.fact)
        texts.append(f"{fact}: {why}" + f"; if {local}" * bool(local))
        texts += [f"  where {definition}" for definition in names.new_definitions()]
    return (*texts, f"{show(proof.problem.statement)}: the claim{references(proof.ends)}")


class _Names:
    """The abbreviations of a proof. One that is not among the givens is defined where it is first used."""

    def __init__(self, proof: Replayed, *, full: bool = False) -> None:
        meanings = dict(proof.problem.definitions)
        self.defined = {*meanings, *(v.name for v in proof.problem.variables if v.unknown)}
        written_out = {*subterms(*terms_of(proof.problem.statement))}
        for given in proof.problem.givens:
            if isinstance(given, Definition) and given.term in written_out:
                meanings.pop(given.name, None)  # the statement does without it, and so do the steps
        added = {
            name: term
            for name, term in proof.abbreviations.items()
            if name not in self.defined and not isinstance(term, MatrixName)
        }
        meanings |= {name: term for name, term in added.items() if not MACHINE_MADE.fullmatch(name)}
        stated = [side for end in proof.ends for side in sides(end.fact)]
        self.notation = Notation(meanings, stated)
        if full:
            long = {
                name: term for name, term in added.items() if self.notation.tidy(term).weight > _WORTH_A_NAME
            }
            self.notation = Notation(meanings | long, stated)

    def new_definitions(self) -> list[str]:
        """Each after those that it is made of."""
        texts: dict[str, str] = {}
        while fresh := [name for name in self.notation.used if name not in self.defined]:
            self.defined.update(fresh)
            texts |= {name: self.notation.definition(name) for name in fresh}
        return [texts[name] for name in self.notation.bodies if name in texts]


def _conclusions(proof: Replayed, scales: Scales) -> dict[Line, str]:
    """The steps that show the links of the statement, each with the link as it was written."""
    shown, found = {line.fact: line for line in proof.ends}, dict[Line, str]()
    for link, written in zip(proof.problem.links, proof.problem.written_links, strict=True):
        first, *others = meaning(link)
        is_whole = not order_in(link) or (len(proof.problem.links) == 1 and not _changes(proof.problem))
        facts = [first, *(fact for fact in others if not is_about_types(fact))]
        for line in (shown[settle_fact(fact)] for fact in facts):
            original = scales.original(line)
            # An infinite limit at a point is shown from each side, and neither is the link itself.
            found[line if original in found else original] = (
                show(written) if len(facts) == 1 and is_whole else ""
            )
    return found


def _changes(problem: Problem) -> str:
    """How an order was moved to oo, if it was."""
    whole = order_in(problem.statement)
    assert whole
    x = Name(whole.bound[0])
    moved = [show(approach(way, x)) for way in problem.order_ways if way != INFINITY]
    return f", where {' and '.join(moved)} took the place of {x.name}" * bool(moved)


class _Idea:
    def __init__(self, proof: Replayed, hinted: Iterable[Fact | str], accounts: Mapping[Fact, Proof]) -> None:
        self.proof, self.accounts, self.names = proof, accounts, _Names(proof)
        self.notation = self.names.notation
        scales = Scales(self.notation, hinted)
        self.as_written = _conclusions(proof, scales)
        self.outline = Outline(proof.lines, list(self.as_written), scales)
        self.labels: dict[Line, str] = {}
        self.letters = (letter * times for times in count(1) for letter in ascii_lowercase)

    def lines(self) -> Iterator[str]:
        number, groups = 0, self._grouped(self.outline.top)
        for group in groups:
            texts = [*self._step(group, self.outline.top)]
            if group is groups[-1]:
                texts += [f"  {text}" for text in self._definedness()]
            definitions = [f"let {definition}" for definition in self.names.new_definitions()]
            number += len(definitions) + 1
            self.labels |= {told.line: f"({number})" for told in group}
            yield from (*definitions, *texts)
        is_order = order_in(self.proof.problem.statement)
        way = f"by the above{_changes(self.proof.problem)}" if is_order else "by the limits from both sides"
        for link in dict.fromkeys(map(show, self.proof.problem.written_links)):
            if "" in self.as_written.values() and link not in self.as_written.values():
                yield f"{link}: {way}"

    def _grouped(self, scope: Scope) -> list[list[Told]]:
        """All that is taken from one use of a theorem is told in one step, and so are facts that read alike."""
        groups: dict[object, list[Told]] = {}
        for told in scope.steps:
            groups.setdefault(self._group_of(told), []).append(told)
        return list(groups.values())

    def _group_of(self, told: Told) -> object:
        line, values = told.line, told.line.witness.get("values")
        if line in self.as_written or told.parts or line.kind == HOLE:
            return line
        grounds = line.assumptions - self.outline.top.assumed, *self.outline.support(line).told
        if line.kind in NAMED and isinstance(values, dict):
            return line.witness["name"], *values.values(), grounds
        return self.notation.key(line.fact), grounds

    def _step(self, group: Sequence[Told], scope: Scope, assertion: str = "") -> Iterator[str]:
        told, line = group[0], group[0].line
        assertion = assertion or self.as_written.get(line) or self._chained([one.line for one in group])
        if local := conditions(line.assumptions - scope.assumed, self.notation):
            assertion = f"if {local}, then {assertion}"
        yield f"{assertion}: {self._reason(told)}"
        for part in told.parts:
            yield from (f"  {text}" for text in self._part(part, line))
        if line.kind == HOLE and line.fact in self.accounts:
            yield from self.accounts[line.fact].lines(indent=1)

    def _chained(self, lines: Sequence[Line]) -> str:
        distinct: dict[object, Fact] = {}
        for line in lines:
            distinct.setdefault(self.notation.key(line.fact), line.fact)
        text = assertion_of(lines[0], self.notation)
        for before, fact in pairwise(distinct.values()):
            if isinstance(before, Relation) and isinstance(fact, Relation) and before.right == fact.left:
                text += f" {fact.op} {self.notation.text(fact.right)}"
            else:
                text += f"; {self.notation.text(fact)}"
        return text

    def _part(self, scope: Scope, whole: Line) -> Iterator[str]:
        """Its steps are lettered, so that the later ones can cite them."""
        opening, (*groups, last) = heading(whole, scope, self.notation), self._grouped(scope)
        assertion = outcome(whole, last[0].line.fact, self.notation)
        if opening and not groups:
            yield from self._step(last, scope, ", ".join(filter(None, (opening, assertion))))
            return
        yield from [opening] * bool(opening)
        for group in (*groups, last):
            first, *rest = self._step(group, scope, (assertion or "so it holds") * (group is last))
            if group is not last:
                label = f"({next(self.letters)})"
                self.labels |= {told.line: label for told in group}
                first = f"{label} {first}"
            yield from ("  " * bool(opening) + text for text in (first, *rest))

    def _reason(self, told: Told) -> str:
        line = told.line
        method = reason(line, self.notation, full=False) if line.kind not in ("evident", "equals") else ""
        method = weighted_sum(line, self.notation, self.labels) or method
        if line.kind == HOLE:
            return method
        support = self.outline.support(line)
        parts = {step.line for part in told.parts for step in part.steps}
        earlier = {part for part in support.told if part not in parts}
        grounds = [*dict.fromkeys(label for part, label in self.labels.items() if part in earlier)]
        grounds += ["the above"] * (not earlier <= self.labels.keys())
        quoted, folded = self._folded(line)
        grounds += [*dict.fromkeys(quotation(part, self.notation) for part in quoted[:_MOST_QUOTES])]
        if line.kind != "cases":
            method = ", ".join(filter(None, (method, by_cases(folded, self.notation))))
        if not method and any(p.kind == "identity" and len(self.notation.key(p.fact)) > 1 for p in folded):
            method = "multiply out"
        grounds += methods(line, folded)
        if not grounds:
            return method or "evident"
        return f"{method}, using {listed(grounds)}" if method else f"by {listed(grounds)}"

    def _folded(self, line: Line) -> tuple[list[Line], list[Line]]:
        """Of the steps that are folded into it, those to quote, and those whose method is to be named."""
        quoted, named, queue = list[Line](), list[Line](), [*line.uses, *line.discharges]
        seen = set(queue)
        for part in queue:
            if part in self.outline.told or (is_bookkeeping(part) and part.kind != "given"):
                continue
            if self._is_quoted(part, line) and self.outline.scales.original(part) not in self.outline.told:
                quoted.append(part)
                continue
            named.append(part)
            if part.kind not in NAMED:
                queue += [below for below in (*part.uses, *part.discharges) if below not in seen]
                seen.update(queue)
        return quoted, named

    def _is_quoted(self, part: Line, line: Line) -> bool:
        """Givens, definitions and a theorem's hypotheses are. A bound on a name matters only to an inequality."""
        if is_about_types(part.fact) or part.kind == "assume":
            return False
        if is_arithmetic(part.fact):
            if any(part.fact == Relation(">=", size, ONE) for size in sizes_of(line.fact)):
                return False
            return bool(part.kind == "given" and part.witness and line.kind in ("sign", "evident", "absurd"))
        is_direct = part in line.uses and (
            line.kind in NAMED or (part.kind == "theorem" and is_definition(part))
        )
        return (part.kind == "given" or is_direct) and self.notation.size(part.fact) <= _LARGEST_QUOTE

    def _definedness(self) -> Iterator[str]:
        """What it takes for the claim's terms to be defined, beyond the givens, the sizes and what is told."""
        stack = [line for line in self.proof.ends if line.kind == "defined"]
        needed, free = dict[Fact, None](), names_in(*(line.fact for line in stack))
        for line in stack:
            for part in (*line.uses, *line.discharges):
                if part.kind == "defined" and part not in stack:
                    stack.append(part)
                elif (
                    part.kind not in STATED
                    and part not in self.outline.placed
                    and names_in(part.fact) <= free
                ):
                    needed[part.fact] = None
        facts = [
            fact for fact in needed if names_in(fact) and not (is_about_types(fact) or is_arithmetic(fact))
        ]
        short = [fact for fact in facts if self.notation.size(fact) <= 2 * _LARGEST_QUOTE]
        if texts := [*map(self.notation.text, short[:_MOST_QUOTES])]:
            more = len(facts) - len(texts)
            yield f"its terms are defined: {listed(texts + [f'{more} more'] * bool(more))}"
