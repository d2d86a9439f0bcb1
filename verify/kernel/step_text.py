"""The text of a step, read into trees. It goes through the language's parser and nowhere else."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType

from verify.errors import InputError
from verify.kernel.points.reckoning import bits
from verify.kernel.refusals import Meter, Rejected, insist
from verify.kernel.settled_terms import DEFINED, TENDS, defined, settle, settle_fact
from verify.language.fact_terms import as_fact, as_term, map_sides, sides
from verify.language.input_limits import rational_value
from verify.language.parser import parse_statement, parse_term
from verify.language.problem import Variable
from verify.language.shapes import dimensions
from verify.language.tree import Binder, Fact, MatrixName, Name, Relation, Term, children, map_children
from verify.language.unknowns import standing_for, with_unknowns

_WORK_PER_CHARACTER = 2
_parsed_term = lru_cache(maxsize=4096)(parse_term)


def _one_fact(text: str) -> Fact:
    term = as_term(parse_statement(text))
    insist(getattr(term, "op", "") != "chain", "a step has one fact, not a chain")
    return as_fact(term)


class StepText:
    """A name is a declared matrix or unknown, an abbreviation, or else a real number."""

    def __init__(self, variables: Sequence[Variable], meter: Meter) -> None:
        self.matrices = {variable.name: variable.term for variable in variables if variable.shape}
        unknowns = {v.name: standing_for(v.unknown) for v in variables if v.unknown}
        self.meanings, self.meter = self.matrices | unknowns, meter

    def abbreviate(self, name: object, text: object) -> None:
        self.meanings[self.name(name)] = self.term(text)

    def name(self, text: object) -> str:
        """A name that stands for a number."""
        parsed = parse_term(self._text(text))
        if not isinstance(parsed, Name) or parsed.name in self.meanings:
            raise Rejected(f"{text} is not a name that is free to use")
        return parsed.name

    def term(self, text: object) -> Term:
        return settle(self._paid(self._resolved(_parsed_term(self._text(text)))))

    def fact(self, text: object) -> Fact:
        written = self._text(text)
        if written.endswith(f" {DEFINED}"):
            inner = written.removesuffix(DEFINED)
            try:
                fact = defined(parse_term(inner))
            except InputError:
                fact = defined(as_term(_one_fact(inner)))
        elif f" {TENDS} " in written and " as " not in written:
            left, _, right = written.partition(f" {TENDS} ")
            fact = Relation(TENDS, parse_term(left), parse_term(right))
        else:
            fact = _one_fact(written)
        fact = map_sides(fact, self._resolved)
        for side in sides(fact):
            self._paid(side)
        return settle_fact(fact)

    def _text(self, text: object) -> str:
        if not isinstance(text, str):
            raise Rejected("a formula is missing, or is not text")
        self.meter.spend(_WORK_PER_CHARACTER * len(text))
        return text

    def _paid(self, term: Term) -> Term:
        """Abbreviations can make a short text stand for a huge tree."""
        self.meter.spend(term.weight // 4)
        return term

    def _resolved(self, term: Term, bound: Mapping[str, Term] = MappingProxyType({})) -> Term:
        if isinstance(term, Name):
            return bound.get(term.name) or self.meanings.get(term.name, Name(term.name))
        if (
            isinstance(term, Binder)
            and term.op == "every"
            and term.bound[0] in self.matrices.keys() - {*bound}
        ):
            sizes = children(self.matrices[term.bound[0]])
            return Binder(term.op, term.bound, self._resolved(term.body, bound), sizes)
        if isinstance(term, Binder):
            args = tuple(self._resolved(arg, bound) for arg in term.args)
            size = dimensions(settle(args[0])) if term.op == "gradient" else None
            own = {name: MatrixName(name, *size) if size else Name(name) for name in term.bound}
            return Binder(term.op, term.bound, self._resolved(term.body, {**bound, **own}), args)
        resolved = map_children(term, lambda child: self._resolved(child, bound))
        if value := rational_value(resolved):  # a short power can be a huge number
            self.meter.spend(bits(value) ** 2 // 2**20)
        return with_unknowns(resolved)
