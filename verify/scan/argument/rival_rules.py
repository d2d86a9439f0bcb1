"""A paper may give one sequence several update rules, and say only in words which of them a step is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from verify.language.latex.documents.document_terms import is_a, slot_of
from verify.language.tree import ZERO, Chain
from verify.scan.argument.ledger import Entry, Known, Ledger
from verify.scan.argument.quantities import instance, matched, subject_of
from verify.scan.argument.questions import Question

_MOST_RULES, _MOST_RIVALS = 40, 4


class Rules:
    """The rules of the whole paper: an algorithm often floats to a place after its analysis."""

    def __init__(self, ledger: Ledger) -> None:
        self.by_slot: dict[str, list[Entry]] = defaultdict(list)
        for region, entries in ledger.by_region.items():
            is_local = any(outer.kind in ("proof", "theorem") for outer in region.lineage)
            for entry in () if is_local else entries:
                subject = subject_of(entry.known.given) or ZERO
                if entry.known.role == "definition" and entry.known.every and is_a(subject, "item"):
                    self.by_slot[slot_of(subject)].append(entry)

    def beside(self, question: Question) -> Question:
        """With the nearest other methods, each as its rules for the members that the step has."""
        methods: dict[object, list[Known]] = defaultdict(list)
        for known in question.facts:
            for entry, rule in self._others(known):
                method = entry.region if entry.region.kind == "algorithm" else entry.displays
                methods[method].append(rule)
        return replace(question, rivals=tuple(map(tuple, methods.values()))[:_MOST_RIVALS])

    def _others(self, used: Known) -> Iterator[tuple[Entry, Known]]:
        """None for a rule that is cited, or that the theorem or its proof states."""
        subject = subject_of(used.given)
        if subject is None or (used.role, used.standing) != ("definition", "sure"):
            return
        entries = self.by_slot.get(slot_of(subject), [])[:_MOST_RULES]
        if not any((entry.known.file, entry.known.line) == (used.file, used.line) for entry in entries):
            return
        for entry in sorted(entries, key=lambda entry: abs(entry.known.line - used.line)):
            rule = entry.known
            values = matched(subject_of(rule.given) or ZERO, subject, rule.every, {})
            if (
                values
                and isinstance(rule.given, Chain)
                and (given := instance(rule.given, values)) != used.given
            ):
                yield entry, replace(rule, given=given, every=frozenset())
