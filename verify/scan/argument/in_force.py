"""Which of the facts that a paper has stated are in force at a place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from math import inf

from verify.language.latex.documents.document_terms import letter_of
from verify.language.term_parts import is_a, op_of
from verify.language.tree import ZERO, Chain, Given, Name, Property, Statement
from verify.scan.argument.ledger import Entry, Fresh, Known, Ledger, Standing, declared_slot, is_class
from verify.scan.argument.quantities import applied_in, atoms_of, is_recursion, subject_of
from verify.scan.structure.regions import Region, Span

_LOOKED_BACK = 60  # facts on one letter, of steps and of the rest: a long paper must not slow each step
_LASTING = ("assumption", "algorithm", "definition")
_VARIABLES = frozenset("abstuvwxyz")  # "let y = 2x" serves one calculation, and names nothing for good
# In a section's title. A worst-case example or a counterexample is the subject of what follows.
_ASIDE = re.compile(r"warm.?up|(?<!case )\bexamples?\b|illustration|experiment", re.IGNORECASE)
_SECTIONS = ("document", "chapter", "section")


class View:
    """What is in force in a region, at the place that the reading has reached."""

    def __init__(self, ledger: Ledger, region: Region, cited: Iterable[Region | Span] = ()) -> None:
        self.ledger, self.region = ledger, region
        lineage = list(region.lineage)
        self.proved = [proof.proves for proof in lineage if proof.proves]
        self.outer_sections = [outer for outer in lineage if outer.kind == "section"][1:]
        self.open = {*lineage, *(outer for theorem in self.proved for outer in theorem.lineage)}
        statements = [*self.proved, *(outer for outer in lineage if outer.kind in ("theorem", "proof"))]
        premises = [target for theorem in statements for target in ledger.references[theorem]]
        self.assumed = {target for target in premises if isinstance(target, Region)}
        self.cited = [entry for target in cited for entry in ledger.within(target)]
        # "Under Assumption 2" and "the iterates of (3)" hold through the proof; a lemma's mention does not.
        adopted = (entry for target in premises for entry in ledger.within(target))
        self.adopted = [entry for entry in adopted if entry.known.role != "step"]
        stated = (
            entry.known for theorem in self.proved for entry in ledger.by_region[theorem][-_LOOKED_BACK:]
        )
        self.goals = {known.given for known in stated if known.role == "step" and known.given}
        self.dropped = {what: at for outer in self.open for what, at in ledger.dropped[outer].items()}
        self.about = cache(lambda letter: [*self.latest(letter)])
        self.standing = cache(self._standing)
        self.fresh, self.closed = cache(self._fresh), cache(self._closed)
        # Each fact on a letter asks for these, so they are picked out once.
        self.as_other = cache(lambda letter: [fresh for fresh in self.fresh(letter) if fresh.is_other])
        self.redefined = cache(lambda letter: [fresh for fresh in self.fresh(letter) if fresh.is_redefined])

    def citations(self) -> list[Known]:
        return [self._as_cited(entry) for entry in self.cited if not self._is_being_proved(entry)]

    def _as_cited(self, entry: Entry) -> Known:
        """To cite a lemma is not to meet its hypotheses."""
        is_its_own = entry.known.role == "hypothesis" and entry.region.kind == "theorem"
        if is_its_own and not entry.is_displayed and entry.region not in {*self.open, *self.assumed}:
            return self._taken(entry, "possible")
        is_dropped = entry.known.role != "step" and self._is_dropped(entry)
        return self._taken(entry, "possible" if is_dropped else "cited")

    def latest(self, letter: str) -> Iterator[Known]:
        """What is said of it, the latest first. Of two definitions of one thing, the first in this order counts."""
        said = [*self._said(letter), *self._said(letter, in_steps=True)]
        entries = [entry for entry in said if not entry.is_partial]
        entries.sort(key=lambda entry: (self._is_late(entry), -entry.offset))
        chosen = [entry for entry in (*self.cited, *self.adopted) if letter in entry.known.letters]
        for entry in dict.fromkeys([*chosen, *entries]):
            if self._is_being_proved(entry):
                continue
            if entry in chosen:
                yield self._as_cited(entry) if entry in self.cited else self._taken(entry, "sure")
            elif standing := self.standing(entry):
                yield self._taken(entry, standing)

    def _said(self, letter: str, *, in_steps: bool = False) -> list[Entry]:
        return self.ledger.by_letter.get((letter, in_steps), [])[-_LOOKED_BACK:]

    def hint(self, letter: str, slot: str) -> Given | None:
        """The last declaration in the chapter, in force or not."""
        for entry in reversed(self._said(letter)):
            is_its_own = declared_slot(entry.known.given) == slot
            if is_its_own and all(region.kind != "chapter" for region in self.closed(entry.region)):
                return entry.known.given
        return None

    def fresh_since(self, letter: str) -> int:
        return max((fresh.offset for fresh in self.fresh(letter)), default=-1)

    def _closed(self, region: Region) -> list[Region]:
        return [outer for outer in region.lineage if outer not in self.open]

    def _is_being_proved(self, entry: Entry) -> bool:
        """The theorem itself, a second statement of it, or a corollary that follows it."""
        if entry.known.role != "step" or not self.proved:
            return False
        is_corollary = entry.region.title.startswith("Corollary") and self._is_late(entry)
        is_repeat = entry.known.given in self.goals and not entry.region.within("proof")
        return is_corollary or is_repeat or any(region in self.proved for region in entry.region.lineage)

    def _is_promised(self, entry: Entry) -> bool:
        """A theorem whose proof is still to come is of no use to the lemmas on the way to it."""
        is_ahead = entry.region in self.ledger.unproved and entry.region.title.startswith("Theorem")
        titles = (region.title for region in (*self.proved, self.region))
        is_on_the_way = is_ahead and any(title.startswith(("Lemma", "Claim")) for title in titles)
        return entry.known.role == "step" and is_on_the_way

    def _is_dropped(self, entry: Entry) -> bool:
        if not self.dropped:
            return False
        given = entry.known.given
        words = [given.name, op_of(given.term)] if isinstance(given, Property) else []
        words += ["convex"] * ("strongly convex" in words)
        words += [f"{word} {_class_letter(given)}" for word in words]
        spans = [s for s in self.dropped if isinstance(s, Span) and s.start <= entry.offset <= s.end]
        ways: list[Region | Span | str] = [*words, *spans, *entry.region.lineage]
        return any(self.dropped.get(what, -1) > entry.offset for what in ways)

    def _is_late(self, entry: Entry | Fresh) -> bool:
        """Whether it stands between a theorem and its distant proof."""
        if not self.proved or entry.region in self.proved:
            return False
        theorem = self.proved[-1]
        is_near = entry.region in self.region.lineage and entry.region not in theorem.lineage
        return not is_near and entry.offset > self.ledger.starts.get(theorem, entry.offset)

    def _taken(self, entry: Entry, standing: Standing) -> Known:
        """Outside its theorem, a result keeps the theorem's hypotheses, and holds for all that it introduced."""
        known = _with_standing(entry, standing)
        if known.role != "step" or not known.given:
            return known
        local = [region for region in self.closed(entry.region) if region.kind not in (*_SECTIONS, *_LASTING)]
        local += [region.proves for region in local if region.proves and region.proves not in self.open]
        if not local:
            return known
        beside = [other.known for region in local for other in self.ledger.by_region[region]]
        letters, provided = set(known.letters), list(known.provided)
        for other in beside * 2:
            # A step size may reach the result through a rule. Whoever cites it answers for that.
            is_needed = other.letters & letters or (other.role == "hypothesis" and standing != "cited")
            if other.role in ("hypothesis", "definition") and is_needed:
                if not isinstance(other.given, Statement):
                    return replace(known, standing="possible")
                letters |= other.letters
                provided.append(other.given)
        introduced = {letter for region in local for letter in self.ledger.introduced[region]}
        plain = {atom.name for atom in atoms_of(known.given) if isinstance(atom, Name)}
        return replace(known, provided=tuple(dict.fromkeys(provided)), every=known.every | introduced & plain)

    def _standing(self, entry: Entry) -> Standing | None:
        standings = [self._beyond(region, entry) for region in self.closed(entry.region)]
        if None in standings:
            return None
        if entry.region in self.outer_sections and self._is_special_case(entry.known, entry.region):
            standings.append("possible")  # a subsection has moved on
        standings += [self._since_fresh(letter, entry) for letter in entry.known.letters]
        if self._is_late(entry) and entry.known.role in ("step", "hypothesis"):
            is_assumed = entry.region.kind == "assumption"
            standings.append(None if entry.known.role == "step" else "sure" if is_assumed else "possible")
        if None in standings:
            return None
        if self._is_promised(entry) or entry in self.ledger.withdrawn or self._is_dropped(entry):
            return "possible"
        return "possible" if "possible" in (*standings, entry.known.standing) else "sure"

    def _beyond(self, region: Region, entry: Entry) -> Standing | None:
        """What is left of a fact once this region around it has ended."""
        known = entry.known
        match region.kind:
            case "assumption":
                others = any(other.kind == "assumption" for other in self.assumed)
                return "possible" if others and self.assumed.isdisjoint(entry.region.lineage) else "sure"
            case "algorithm":  # what it promises of its output is not promised by the next one
                latest = (self.ledger.assigning.get(letter, region) for letter in known.letters)
                is_outdated = known.role != "definition" and any(other is not region for other in latest)
                return "possible" if is_outdated and known.role != "declaration" else "sure"
            case "definition":
                is_formula = subject_of(known.given) is not None
                is_lasting = known.role == "declaration" or (is_formula and known.role != "hypothesis")
                return "sure" if is_lasting else "possible" if known.given is None else None
            case "theorem" if known.role == "definition" and (subject := subject_of(known.given)):
                # A new symbol outlives its theorem; a value for an old one is the theorem's hypothesis.
                is_new = self.ledger.first_seen.get(letter_of(subject), -1) >= self.ledger.starts[region]
                is_new |= known.is_coined and self.ledger.first_read.get(letter_of(subject)) == entry.offset
                return "sure" if is_new and entry.region is region and _has_letters(known) else None
            case "theorem":
                return "sure" if known.role == "step" else None
            case "section":
                if (region, entry) not in self.ledger.outlasting:
                    self.ledger.outlasting[region, entry] = self._beyond_section(region, entry)
                return self.ledger.outlasting[region, entry]
        return None

    def _beyond_section(self, section: Region, entry: Entry) -> Standing | None:
        """A paper's setting lasts: its rules, and what it asks of their letters. A passing condition does not."""
        known = entry.known
        if known.role == "declaration" or entry.region.kind in _LASTING:
            return "sure"
        if known.given is None:
            return "possible" if known.role != "step" else None
        if _ASIDE.search(section.title) or (not entry.is_displayed and self._is_special_case(known, section)):
            return "possible"
        is_anchored = all((letter, section) in self.ledger.anchored for letter in known.letters)
        if known.role == "step":
            is_sibling = section.parent is not None and section.parent.kind == "section"
            is_formula = entry.is_displayed and subject_of(known.given) is not None
            is_remark = not entry.is_displayed and entry.region is section and is_anchored
            return "sure" if is_sibling or is_formula or is_remark else "possible"
        if known.role == "definition":
            is_substitution = known.letters <= _VARIABLES and not (known.every or entry.is_displayed)
            return None if not _has_letters(known) else "possible" if is_substitution else "sure"
        is_structure = isinstance(known.given, Property)
        return "sure" if is_anchored or is_structure else "possible"

    def _is_special_case(self, known: Known, section: Region) -> bool:
        """As "A = (n - 1) I" is, of a matrix that an earlier section brought in."""
        if (subject := subject_of(known.given)) is None or not known.given:
            return False
        is_old = self.ledger.first_seen.get(letter_of(subject), inf) < self.ledger.starts[section]
        is_constant = bool(applied_in(known.given, "I", "ones"))
        return is_old and is_constant and known.letters <= {letter_of(subject), *"?dmnN"}

    def _fresh(self, letter: str) -> list[Fresh]:
        return [
            fresh
            for fresh in self.ledger.fresh.get(letter, [])[-_LOOKED_BACK:]
            if not self._is_late(fresh)
            and all(region.kind in ("section", *_LASTING) for region in self.closed(fresh.region))
        ]

    def _since_fresh(self, letter: str, entry: Entry) -> Standing | None:
        known = entry.known
        if _has_later(self.as_other(letter), entry):
            return None
        if known.role == "declaration" or not _has_later(self.fresh(letter), entry):
            return "sure"
        subject = subject_of(known.given)
        if known.role == "definition":
            is_replaced = subject is not None and letter_of(subject) == letter
            if is_replaced and _has_later(self.redefined(letter), entry):
                return None if isinstance(subject, Name) else "sure"  # each member gets its latest rule
            return "possible" if is_replaced and not is_recursion(known.given) else "sure"
        if known.role == "step" or known.given is None:
            return None
        # "Let γ ≤ 1/L" narrows the step size of the setting, and keeps what is assumed of the noise.
        is_setting = entry.region.kind == "assumption" or (entry.is_displayed and len(known.letters) > 2)
        is_parameter = is_class(known.given) and letter != _class_letter(known.given)
        return "sure" if is_setting or is_parameter or self._is_kept_sign(letter, entry) else "possible"

    def _is_kept_sign(self, letter: str, entry: Entry) -> bool:
        given = entry.known.given
        is_sign = isinstance(given, Chain) and ZERO in given.terms and len(given.terms) == 2
        if not is_sign or (letter, entry.region) not in self.ledger.anchored:
            return False
        real = Property(Name(letter), "real")
        return not any(
            other.offset > entry.offset and other.displays > entry.displays and other.known.given == real
            for other in self._said(letter)
            if other.region in self.open
        )


def _has_later(starts: list[Fresh], entry: Entry) -> bool:
    for fresh in reversed(starts):
        is_apart = fresh.region is not entry.region or fresh.displays > entry.displays
        if is_apart and fresh.offset > entry.offset:
            return True
    return False


@lru_cache(maxsize=8192)
def _with_standing(entry: Entry, standing: Standing) -> Known:
    return replace(entry.known, standing=standing)


def _has_letters(known: Known) -> bool:
    """Whether a definition is a formula, and no value such as c = 0.3."""
    return isinstance(known.given, Chain) and all(
        term.names or is_a(term, "block", "I") or term.weight > 5 for term in known.given.terms
    )


def _class_letter(given: Given | None) -> str:
    return letter_of(atoms_of(given)[0]) if isinstance(given, Property) and atoms_of(given) else ""
