"""How much each step of a proof means to a reader."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from verify.judging.narration.shorthand import Notation, summands
from verify.kernel.evident import Evident
from verify.kernel.kinds import HOLE
from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED
from verify.kernel.theorems import RULES
from verify.language.definedness import is_infinite
from verify.language.fact_terms import names_in, sides
from verify.language.shapes import shape
from verify.language.term_parts import op_of
from verify.language.tree import Apply, Fact, Name, Number, Property, Relation, Term, subterms, unsigned

STATED = ("given", "assume", "domain")
GLUE = ("evident", "tautology", "equals", "absurd", "instance")
NAMED = ("theorem", "lemma")
_UNFOLDING = ("entry", "split", "empty", "limit value")
_OF_CONSTANTS = ("theorem", "enclosure", "sign", "identity")  # mere arithmetic, if they have no name
_METHODS_OF_NOTE = ("induction", "mean value", "concavity", "spectral")
_BY_CASES = ("integer-", "abs-", "min-", "max-", "delta-")  # theorems that only say what a function means
_SLIGHTEST, _LONGEST_REWRITING, _BULKIEST = 5, 32, 80  # nodes in a fact that is worth reading


class Scales:
    """`hinted` has the facts, and the names of the theorems, that the claim's author gave as hints."""

    def __init__(self, notation: Notation, hinted: Iterable[Fact | str]) -> None:
        self.notation, self.hinted = notation, {hint: rank for rank, hint in enumerate(dict.fromkeys(hinted))}
        self._originals: dict[Line, Line] = {}

    def is_milestone(self, line: Line) -> bool:
        """Whether it is told whatever the room."""
        if line.kind == HOLE:
            return True
        if line.kind in STATED or is_bookkeeping(line):
            return False
        is_chosen = line.kind == "lemma" or (self.is_hinted(line) and self.is_readable(line.fact))
        return line.fact in self.hinted or (is_chosen and not is_arithmetic(line.fact))

    def is_readable(self, fact: Fact) -> bool:
        return self.notation.size(fact) <= _BULKIEST

    def is_hinted(self, line: Line) -> bool:
        return self.rank(line) < len(self.hinted)

    def rank(self, line: Line) -> int:
        """Its place among the hints; after them all, if it is none."""
        name = str(line.witness["name"]) if line.kind in NAMED else ""
        return self.hinted.get(line.fact, self.hinted.get(name, len(self.hinted)))

    def is_idea(self, line: Line, *, is_asked: bool = False) -> bool:
        """Whether it is worth a line of its own, if there is room. `is_asked`: a theorem or the claim rests on it."""
        if line.kind in (*STATED, *GLUE, *_UNFOLDING) or is_bookkeeping(line) or is_arithmetic(line.fact):
            return False
        if line.kind in _OF_CONSTANTS and not names_in(line.fact) and not _holds_a_limit(line.fact):
            return False
        if line.kind == "theorem" and is_definition(line):
            return False
        if line.kind in _METHODS_OF_NOTE:
            return True
        if line.kind == "sign" and is_rearrangement(line):
            return False
        if _is_expansion(line) or len({*map(self.notation.tidy, sides(line.fact))}) < len(sides(line.fact)):
            return False
        least = _SLIGHTEST * (line.kind == "identity")
        most = _LONGEST_REWRITING if line.kind == "identity" and not is_asked else _BULKIEST
        return least <= self.notation.size(line.fact) <= most and self.original(line) is line

    def original(self, line: Line) -> Line:
        """The earlier step that this one only says again, but for tidying and multiplying out; or else itself."""
        if line not in self._originals:
            candidates = line.uses if line.kind in (*GLUE, "identity", "sign", "limit value") else ()
            alike = (used for used in candidates if self._reads_alike(used, line))
            self._originals[line] = next(map(self.original, alike), line)
        return self._originals[line]

    def _reads_alike(self, used: Line, line: Line) -> bool:
        if used.kind in STATED or is_bookkeeping(used) or names_in(used.fact) != names_in(line.fact):
            return False
        if self.notation.key(used.fact) == self.notation.key(line.fact):
            return True
        if line.kind == "limit value":
            return sides(used.fact) == sides(line.fact)
        others = [other for other in line.uses if other is not used and not is_about_types(other.fact)]
        is_calculation = used.kind not in (*NAMED, HOLE) and not _is_expansion(used)
        return (
            line.kind == "equals"
            and is_calculation
            and op_of(used.fact) == getattr(line.fact, "op", None)
            and sides(used.fact)[0] == sides(line.fact)[0]
            and all(
                _is_expansion(other) or other.kind == "given" and is_arithmetic(other.fact)
                for other in others
            )
        )


def _is_expansion(line: Line) -> bool:
    """An equation between numbers that only needs multiplying out."""
    return line.kind == "identity" and "form" not in line.witness and not shape(sides(line.fact)[0])


def _holds_a_limit(fact: Fact) -> bool:
    return any(map(is_infinite, subterms(*sides(fact))))


def is_about_types(fact: Fact) -> bool:
    return isinstance(fact, Property) and fact.name in (DEFINED, "integer", "real")


def is_bookkeeping(line: Line) -> bool:
    """That a term is defined or an integer, or that a divisor is not 0."""
    is_divisor = line.kind not in (*STATED, HOLE) and op_of(line.fact) == "!="
    return is_divisor or line.kind == "domain" or is_about_types(line.fact)


def is_definition(theorem: Line) -> bool:
    name = str(theorem.witness["name"])
    return name.startswith(_BY_CASES) or RULES[name].title.startswith("the definition of")


def is_rearrangement(line: Line) -> bool:
    """Whether its witness is just one known relation."""
    form = line.witness.get("form")
    if not isinstance(form, Term) or "multiplier" in line.witness:
        return False
    known = Evident(used.fact for used in line.uses).cited
    first, *others = summands(form, known)
    return not others and (first in known or unsigned(first) in known)


def is_arithmetic(fact: Fact) -> bool:
    """A linear relation between names, as on sizes and indices."""
    return isinstance(fact, Relation) and all(map(is_linear, sides(fact)))


@lru_cache(maxsize=4096)
def is_linear(term: Term) -> bool:
    match term:
        case Apply("+" | "-" | "neg" | "abs" | "min" | "max" | "delta", args):
            return all(map(is_linear, args))
        case Apply("*", (left, right)):
            return is_linear(left) and is_linear(right) and not (left.names and right.names)
        case Apply("/", (left, right)):
            return is_linear(left) and isinstance(right, Number)
    return isinstance(term, Name | Number)
