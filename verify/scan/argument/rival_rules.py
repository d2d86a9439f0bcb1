"""A paper may give one letter several rules or formulas, and say only in words which of them a step is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from verify.language.fact_terms import as_term
from verify.language.latex.documents.document_terms import slot_of
from verify.language.term_parts import is_a
from verify.language.tree import HOLDS, ZERO, Binder, Chain, Property, Statement, Term
from verify.scan.argument.ledger import Entry, Known, Ledger
from verify.scan.argument.quantities import instance, matched, subject_of, without_range
from verify.scan.argument.questions import Question
from verify.scan.structure.regions import Region

_MOST_RULES, _MOST_RIVALS = 40, 4


class Rules:
    """Those of the whole paper: an algorithm often floats to a place after its analysis."""

    def __init__(self, ledger: Ledger) -> None:
        self.by_slot: dict[str, list[Entry]] = defaultdict(list)
        for region, entries in ledger.by_region.items():
            for entry in () if region.within("proof", "theorem") else entries:
                if entry.known.role == "definition" and (subject := subject_of(entry.known.given)):
                    self.by_slot[slot_of(subject)].append(entry)

    def beside(self, question: Question, region: Region) -> Question:
        """With the nearest other methods, each as what it has in place of some of the step's facts."""
        methods: dict[object, dict[Known, Known]] = defaultdict(dict)
        for known in question.facts:
            for entry, rule in self._others(known, region):
                methods[entry.region if entry.region.kind == "algorithm" else entry.displays][known] = rule
        return replace(question, rivals=tuple((*pairs.items(),) for pairs in methods.values())[:_MOST_RIVALS])

    def _others(self, used: Known, region: Region) -> Iterator[tuple[Entry, Known]]:
        """None for what is cited or stated in the theorem, nor for a formula from the step's own section."""
        equation = without_range(used.given)
        if (used.role, used.standing) != ("definition", "sure") or not (subject := subject_of(equation)):
            return
        formulas = dict(self._formulas(subject))
        place = used.file, used.line, equation
        own = next((e for e, given in formulas.items() if (e.known.file, e.known.line, given) == place), None)
        around = {outer for inner in region.lineage for outer in (inner.proves or inner).lineage}
        if not own or (own.region in around and not (own.known.every and is_a(subject, "item"))):
            return
        for entry in sorted(formulas, key=lambda entry: abs(entry.offset - own.offset)):
            if (other := formulas[entry]) != equation:
                if isinstance(used.given, Property):
                    other = Property(_with_body(used.given.term, as_term(other)), HOLDS)
                yield entry, replace(entry.known, given=other, every=used.every)

    def _formulas(self, subject: Term) -> Iterator[tuple[Entry, Statement]]:
        for entry in self.by_slot.get(slot_of(subject), [])[:_MOST_RULES]:
            rule = entry.known
            values = matched(subject_of(rule.given) or ZERO, subject, rule.every, {})
            if values is not None and isinstance(rule.given, Chain):
                yield entry, instance(rule.given, values)


def _with_body(term: Term, body: Term) -> Term:
    return replace(term, body=_with_body(term.body, body)) if isinstance(term, Binder) else body
