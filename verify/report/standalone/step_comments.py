"""Which steps a script shows, and the comment on each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from verify.judging.narration.reasons import listed, reason, values_text
from verify.judging.narration.shorthand import Notation
from verify.judging.narration.weighing import STATED, is_about_types, is_linear
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.kernel.replay import Replayed
from verify.kernel.settled_terms import sizes_of
from verify.kernel.theorems import RULES
from verify.language.fact_terms import names_in, sides
from verify.language.tree import ONE, ZERO, Definition, Fact, Given, Relation, Term
from verify.report.layout import counted

_MOST_QUOTED = 6  # facts that have no number, in one comment
# Of each kind of step: without an assert in which SymPy differentiates, and with one.
_NOT_ASSERTED = {
    "derivative": ("that this derivative exists, and the rules that give it", "that this derivative exists"),
    "antiderivative": ("the antiderivative and its continuity", "continuity, and the values at the ends"),
    "integrable": ("that this integral exists",) * 2,
    "subdivision": ("that this integral may be split",) * 2,
    "order": ("that this order follows",) * 2,
    "extremum": ("this law of extremes",) * 2,
    "tautology": ("the logic of this step",) * 2,
    "evaluation": ("this evaluation",) * 2,
    "definition": ("that this is the definition",) * 2,
}
_HOLE = "HOLE: this is taken on the provers' word. Neither the kernel nor this file has checked it."


class Commentary:
    def __init__(
        self, proof: Replayed, meanings: Mapping[str, Term], integers: set[str], givens: Iterable[Given]
    ) -> None:
        self.notation = Notation(meanings)
        self.explained = {given.name for given in givens if isinstance(given, Definition)}  # to the reader
        self.quoted: dict[str, int] = {}  # each theorem, and the step that states it
        self.granted = {line.fact for line in proof.lines if line.kind == "given"}
        self.integers = integers
        self.users: dict[Line, set[str]] = {line: set() for line in proof.lines}  # the kinds that rest on it
        for line in proof.lines:
            for used in (*line.uses, *line.discharges):
                self.users[used].add(line.kind)
        conclusions = {line for line in proof.ends if not is_about_types(line.fact)}
        shown = [line for line in proof.lines if line in conclusions or not self._is_routine(line)]
        self.numbers = {line: number for number, line in enumerate(shown, 1)}
        self.folded = [line for line in proof.lines if line not in self.numbers and line.kind not in STATED]

    def _is_routine(self, line: Line) -> bool:
        fact = line.fact
        if line.kind in (HOLE, "lemma"):
            return False
        if line.kind in (*STATED, "evident") or is_about_types(fact):
            return True
        if line.kind in ("equals", "cases") and self.users[line] == {line.kind}:
            return True  # only the last of a run of these is shown
        if not isinstance(fact, Relation):
            return False
        if _is_respelling(line) or (line.kind == "identity" and len(self.notation.key(fact)) == 1):
            return True
        is_of_indices = names_in(fact) <= self.integers and all(map(is_linear, sides(fact)))
        return is_of_indices and all(self._is_plain(used) for used in line.uses)

    def _is_plain(self, line: Line) -> bool:
        fact = line.fact
        return is_about_types(fact) or all(map(is_linear, sides(fact)))

    def on_step(self, line: Line) -> tuple[str, ...]:
        text = self.notation.text
        local = [fact for fact in line.assumptions - self.granted if not is_about_types(fact)]
        condition = f"If {listed(sorted(map(text, local)))}, then " * bool(local)
        grounds = self._grounds(line)
        why = [f"   {sentence}" for sentence in self._reason(line, f", using {grounds}" * bool(grounds))]
        return (f"{self.numbers[line]}. {condition}{text(line.fact)}", *why, *self._new_names())

    def on_bookkeeping(self) -> tuple[str, ...]:
        if not self.folded:
            return ()
        count = counted(len(self.folded), "step")
        words = f"Left out: {count} of bookkeeping (terms are defined, indices in range, rewriting)."
        names = dict.fromkeys(str(line.witness["name"]) for line in self.folded if line.kind == "theorem")
        return (words, *(f"   It uses {name} ({RULES[name].title}): {_theorem(name)}" for name in names))

    def _reason(self, line: Line, using: str) -> Iterator[str]:
        name = str(line.witness.get("name"))
        match line.kind, line.fact:
            case "theorem", _:
                place = self.quoted.setdefault(name, self.numbers[line])
                is_new = place == self.numbers[line]
                about = RULES[name].title if is_new else f"see step {place}"
                yield f"By the theorem {name} ({about}){self._values(line)}{using}{':' if is_new else '.'}"
                yield from [f"    {_theorem(name)}"] * is_new
            case "lemma", _:
                yield f"By the lemma {name} above{self._values(line)}{using}."
            case "identity" | "sign", _ if "form" not in line.witness:
                yield f"Multiply out{using}."
            case "identity" | "sign", Relation("=="):
                yield f"The difference is a combination of terms that are known to be 0{using}."
            case "identity" | "sign", _:
                scaled = ", times a factor of known sign," * ("multiplier" in line.witness)
                yield f"The difference{scaled} has a form whose sign can be read off{using}."
            case kind, _ if kind == HOLE:
                yield _HOLE
            case _:
                why = reason(line, self.notation, full=True)
                yield f"{why[0].upper()}{why[1:]}{using}."

    def _values(self, line: Line) -> str:
        values = line.witness["values"]
        assert isinstance(values, dict)
        chosen = values_text(sorted(values.items()), self.notation)
        return f", at {chosen}" * bool(chosen)

    def _grounds(self, line: Line) -> str:
        """The nearest steps that have a number, and the other facts that it uses directly."""
        steps, seen, waiting = set[int](), set[Line](), [*line.uses, *line.discharges]
        while waiting:
            if (used := waiting.pop()) in self.numbers:
                steps.add(self.numbers[used])
            elif used not in seen:
                seen.add(used)
                waiting += [*used.uses, *used.discharges]
        cited = [f"step{'s' * (len(steps) > 1)} {', '.join(map(str, sorted(steps)))}"] * bool(steps)
        others = [used.fact for used in line.uses if used not in self.numbers and _is_worth_quoting(used)]
        return listed([*cited, *self._quotes(others, line)])

    def _quotes(self, facts: Iterable[Fact], line: Line) -> list[str]:
        plain = {Relation(">=", size, ONE) for size in sizes_of(line.fact)} | line.assumptions - self.granted
        telling = (
            f for f in facts if not (is_about_types(f) or f in plain or len(self.notation.key(f)) == 1)
        )
        texts = [*dict.fromkeys(map(self.notation.text, telling))]
        return texts if len(texts) <= _MOST_QUOTED else [*texts[:_MOST_QUOTED], "more of the kind"]

    def _new_names(self) -> Iterator[str]:
        while fresh := [name for name in self.notation.used if name not in self.explained]:
            self.explained.update(fresh)
            yield from [f"   Here {self.notation.definition(name)}." for name in fresh]


def left_to_the_kernel(line: Line, code: Iterable[str]) -> Iterator[str]:
    """What the asserts of a step leave unchecked, where a reader might take it for checked."""
    if line.kind not in _NOT_ASSERTED:
        return
    is_by_sympy = any("sp.diff(" in statement for statement in code)
    part = _NOT_ASSERTED[line.kind][is_by_sympy]
    yield f"   Only the kernel, and no assert here, checks {part}."


def _theorem(name: str) -> str:
    rule = RULES[name]
    return rule.statement + f"  if {'; '.join(rule.given)}" * bool(rule.given)


def _is_worth_quoting(line: Line) -> bool:
    """Not a stage of some rewriting, nor that a divisor is not 0, nor that x >= x."""
    if line.kind == "given" or not isinstance(line.fact, Relation):
        return True
    return line.kind not in ("equals", "cases") and line.fact.op != "!=" and line.fact.left != line.fact.right


def _is_respelling(line: Line) -> bool:
    """It says of a divisor in another spelling that it is not 0."""
    form = line.witness.get("form")
    return isinstance(form, Term) and Relation("!=", form, ZERO) in (used.fact for used in line.uses)
