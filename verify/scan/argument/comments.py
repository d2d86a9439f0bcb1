"""The givens of an author's `% verify: given` comments, which may use the names that a scan shows."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from verify.language.derived_terms import WORDS
from verify.language.fact_terms import as_fact, changed
from verify.language.latex.documents.document_terms import FUNCTION, RANDOM, SET, slot_of
from verify.language.latex.together import names_of
from verify.language.term_parts import is_a
from verify.language.tree import (
    HOLDS,
    ONE,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Relation,
    Statement,
    Term,
    UnknownDeclaration,
    apply,
    map_children,
)
from verify.scan.argument.ledger import Known, declared_slot
from verify.scan.argument.quantities import instance, subject_of, tidied
from verify.scan.argument.quantity_names import spelling, without_font

_CALLS = {"grad": "grad_at", "prox": "prox_at", "proj": "proj_at"}
_MOMENTS = {"E": "mean", "Var": "variance"}


@dataclass
class Comments:
    said: list[tuple[Known, int]] = field(default_factory=list)  # each with the number of displays before it
    sequences: set[str] = field(default_factory=set)

    @property
    def known(self) -> list[Known]:
        return [known for known, _ in reversed(self.said)]

    def add(self, given: Given, file: str, line: int, displays: int) -> None:
        """It replaces those on the same subject, unless they are bounds that were said together."""
        for known in self._converted(given, Known(None, "hypothesis", file, line, standing="cited")):
            is_bound = isinstance(known.given, Chain) and not subject_of(known.given)
            self.said = [
                (other, before)
                for other, before in self.said
                if _topic(other.given) != _topic(known.given) or (is_bound and before == displays)
            ]
            self.said.append((known, displays))

    def on(self, atoms: Iterable[Term]) -> list[Known]:
        """With each name that is shown for one of these quantities read as that quantity."""
        aliases: dict[str, Term] = {}
        for atom in atoms:
            name = without_font(spelling(atom))
            aliases |= dict.fromkeys((name, name.replace("_", "")), atom)
        aliases |= {atom.name: atom for atom in atoms if isinstance(atom, Name)}
        return [
            replace(known, given=instance(known.given, aliases))
            if isinstance(known.given, Statement)
            else known
            for known in self.known
        ]

    def _converted(self, given: Given, blank: Known) -> Iterable[Known]:
        match given:
            case UnknownDeclaration(name, kind, size) if kind not in (FUNCTION, SET):
                is_sequence = kind.endswith("sequence")
                self.sequences |= {name} if is_sequence else set()
                subject = apply("item", Name(name), Name("k")) if is_sequence else Name(name)
                shape = MatrixDeclaration(slot_of(subject), size, ONE) if size else Property(subject, "real")
                yield replace(blank, given=shape, role="declaration")
                if kind.startswith("random"):
                    yield replace(blank, given=UnknownDeclaration(name, RANDOM, None), role="declaration")
            case Definition(name, term, parameters):
                subject = apply("at", Name(name), *map(Name, parameters)) if parameters else Name(name)
                rule = Chain((subject, self._term(term)), ("==",))
                yield replace(blank, given=rule, role="definition", every=frozenset(parameters))
            case Property(Binder("all" | "every", bound, body), name) if name == HOLDS:
                fact = as_fact(body)
                inner = Chain((fact.left, fact.right), (fact.op,)) if isinstance(fact, Relation) else fact
                yield from self._converted(inner, replace(blank, every=blank.every | {*bound}))
            case Chain() | Property():
                yield replace(blank, given=changed(given, self._term))
            case _:
                yield replace(blank, given=given, role="declaration")

    def _term(self, term: Term) -> Term:
        term = map_children(term, self._term)
        match term:
            case Apply("call" | "entry", (Name(name), inner)) if name in _MOMENTS:
                return apply(_MOMENTS[name], *(inner.args if is_a(inner, "|") else (inner,)))
            case Apply("call", (Name(name), *args)) if name in _CALLS:
                return apply(_CALLS[name], *args)
            case Apply("call", (Name(name) as head, *args)) if name not in WORDS:
                return tidied(apply("item" if name in self.sequences else "at", head, *args))
        return term


def _topic(given: Given | None) -> object:
    """Two givens with one topic speak of the same thing."""
    if slot := declared_slot(given):
        return "shape", slot
    if isinstance(given, Chain):
        return subject_of(given) or names_of([given])
    return given
