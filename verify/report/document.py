"""What a report says, apart from its format. The HTML and the Markdown are both made from this."""

from __future__ import annotations

import platform
import shlex
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import metadata

from verify.judging.cells import TableResult
from verify.judging.results import Result, Run
from verify.kernel.theorems import RULES, Rule
from verify.report.givens import Givens, givens_in_use, settings_of, without
from verify.report.graph import Graph, Node
from verify.report.layout import counted
from verify.report.pictures import drawn
from verify.scripts.claims import Verdict
from verify.scripts.loading import Audit
from verify.scripts.plots import Plot
from verify.scripts.topic import PlacedFinding

MEANINGS: dict[Verdict, str] = {
    "proved": "true for all values and all sizes",
    "conditional": "proved, if what it needs is true",
    "checked": "no proof, and no counterexample found",
    "refuted": "false, by an exact counterexample",
    "undecided": "no answer",
}
INTRODUCTIONS = {
    "findings": "In the order of the source. Verdicts and values are computed. The kind of a finding, its "
    "explanation and whether the conclusion survives are the judgement of the audit's author.",
    "remarks": "No formula can test these, and they are not counted as verdicts.",
    "tables": "Each cell has the printed value and, in bold, the recomputed one. Of random runs that is the "
    "median, with their range below. ≠ marks a cell that differs, and ? one that is underdetermined: the source "
    "leaves out what would decide it.",
}
TRUST = (
    "The search for proofs is not trusted. A small kernel on SymPy replays each proof from its certificate, and "
    "takes on trust only a table of textbook theorems, whose hypotheses each use must prove. A step that it could "
    "not replay is listed with its claim as a hole. Each proved claim was also attacked numerically."
)
_KINDS = {  # the gravest first
    "false": ("false statement", "false statements"),
    "gap in a proof": ("gap in a proof", "gaps in proofs"),
    "missing hypothesis": ("missing hypothesis", "missing hypotheses"),
    "misprint": ("misprint", "misprints"),
}
_LIBRARIES = ("lemmacheck", "sympy", "mpmath", "python-flint", "z3-solver", "numpy", "scipy", "matplotlib")


@dataclass(frozen=True)
class Entry:
    """A claim where it is listed. `own` are its givens beyond those of its setting, if it has one."""

    result: Result
    own: Givens
    setting: Setting | None = None


@dataclass(frozen=True)
class Setting:
    number: int
    givens: Givens


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    settings: tuple[Setting, ...]
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Side:
    """One of a finding's formulas. `given` are the givens that the others lack."""

    label: str
    result: Result
    given: Givens
    beside: Result | None = None


@dataclass(frozen=True)
class Item:
    """A numbered finding. Its formulas share `setting`; the printed one and its repair come first."""

    number: int
    placed: PlacedFinding
    sides: tuple[Side, ...]
    setting: Givens
    affected: tuple[Result, ...]  # the results for which the source uses the step
    supported: tuple[Result, ...]  # the claims that rest on its repair

    @property
    def name(self) -> str:
        return self.placed.where or self.placed.title or ", ".join(self.placed.claims) or "Finding"

    @property
    def heading(self) -> tuple[str, str]:
        """Its place, and the words that follow it."""
        title = self.placed.title * bool(self.placed.where)
        if title.startswith(f"{self.name} "):
            return self.name, title.removeprefix(self.name)
        return self.name, f": {title}" * bool(title)


@dataclass(frozen=True)
class Standing:
    """The answer to "does it stand?". `tone` is the verdict whose colour it takes."""

    tone: Verdict
    headline: str
    grounds: str


@dataclass(frozen=True)
class Document:
    run: Run
    figures: tuple[tuple[Plot, bytes], ...] = ()  # each as SVG
    tables: Sequence[TableResult] = ()

    @property
    def title(self) -> str:
        audit = self.run.audit
        titles = list(dict.fromkeys(topic.title for topic in audit.topics))
        return audit.source.title if audit.source else titles[0] if len(titles) == 1 else "Audit of claims"

    @property
    def summary(self) -> str:
        return self.run.audit.source.summary if self.run.audit.source else ""

    @cached_property
    def results(self) -> tuple[Result, ...]:
        return self.run.results + self.run.support

    @cached_property
    def counts(self) -> dict[Verdict, int]:
        counts = Counter(result.verdict for result in self.results)
        return {verdict: counts[verdict] for verdict in MEANINGS if counts[verdict]}

    @cached_property
    def unexpected(self) -> list[Result]:
        return [result for result in self.results if not result.as_expected]

    @cached_property
    def unexplained(self) -> list[Result]:
        """The refuted claims that no finding speaks of."""
        return [r for r in self.results if r.verdict == "refuted" and not self.items_of(r)]

    @property
    def standing(self) -> Standing:
        """What survives is the scripts' judgement, so it counts only if the run bore them out."""
        items = self.items
        lost = sum(not item.placed.finding.survives for item in items)
        if surprises := len(self.unexpected):
            grounds = f"{counted(surprises, 'claim')} did not come out as the audit expects."
            return Standing("refuted", "Not settled", grounds)
        if lost:
            grounds = f"A stated conclusion is lost in {lost} of {counted(len(items), 'finding')}"
            rest = f"; it survives the other {len(items) - lost}." if lost < len(items) else "."
            return Standing(
                "conditional" if lost < len(items) else "refuted", "Not all of it stands", grounds + rest
            )
        if self.unexplained:
            grounds = (
                f"{counted(len(self.unexplained), 'claim')} refuted, with no finding to say what survives."
            )
            return Standing("conditional", "Not all of it stands", grounds)
        if items:
            ids = (item.placed.finding.repair for item in items)
            repairs = Counter(self.run.by_id[id].verdict == "proved" for id in ids if id)
            findings = f"all {len(items)} findings" if len(items) > 1 else "its one finding"
            grounds = f"In the audit's judgement the conclusions survive {findings}."
            grounds += f" Repairs proved: {repairs[True]}." * bool(repairs[True])
            grounds += f" Repairs not fully proved: {repairs[False]}." * bool(repairs[False])
            return Standing("proved", "The conclusions stand, with corrections", grounds)
        if not self.results:
            return Standing("undecided", "Nothing was judged", "These scripts hold no claim.")
        if unproved := len(self.results) - self.counts.get("proved", 0):
            return Standing(
                "checked", "No error was found", f"{counted(unproved, 'claim')} without a full proof."
            )
        return Standing("proved", "Every claim stands", "All that was audited is proved.")

    @property
    def kinds(self) -> list[tuple[str, list[Item]]]:
        """The findings by kind, each kind under words such as `3 misprints`."""
        groups = {
            names: [i for i in self.items if i.placed.finding.kind == kind] for kind, names in _KINDS.items()
        }
        return [(f"{len(items)} {names[len(items) > 1]}", items) for names, items in groups.items() if items]

    @cached_property
    def graph(self) -> Graph:
        findings = list(enumerate(self.run.audit.findings, 1))
        sources: dict[Node, list[Node]] = {number: [] for number, _ in findings}
        for result in self.results:
            touching = [n for n, p in findings if result.id in (p.finding.repair, *p.finding.affects)]
            sources[result.id] = [*dict.fromkeys(result.lemmas), *touching]
        return Graph(sources)

    @cached_property
    def items(self) -> tuple[Item, ...]:
        return tuple(self._item(*numbered) for numbered in enumerate(self.run.audit.findings, 1))

    def items_of(self, result: Result) -> list[Item]:
        return [item for item in self.items if result.id in item.placed.claims]

    @cached_property
    def reached_by(self) -> dict[Node, list[int]]:
        """For each claim, the numbers of the findings that reach it."""
        numbers: dict[Node, list[int]] = {result.id: [] for result in self.results}
        for item in self.items:
            for id in self.graph.reach(item.number):
                numbers[id].append(item.number)
        return numbers

    def items_repaired_by(self, result: Result) -> list[Item]:
        return [item for item in self.items if result.id == item.placed.finding.repair]

    def _item(self, number: int, placed: PlacedFinding) -> Item:
        by_id = self.run.by_id
        repair = by_id.get(placed.finding.repair or "")
        shown = [by_id[id] for id in placed.claims if id != placed.finding.repair]
        shown.sort(key=lambda result: result.verdict != "refuted")
        printed = shown[0] if shown and shown[0].verdict == "refuted" else None
        results = [*shown, repair] if repair else shown
        in_use = {result.id: givens_in_use(result, steps=False) for result in results}
        used = dict.fromkeys(given for givens in in_use.values() for given in givens)
        shared = tuple(given for given in used if all(given in result.problem.givens for result in results))

        def side(result: Result) -> Side:
            label = "As printed" if result.verdict == "refuted" else "Shown by"
            beside = printed if result is repair else repair if result is printed else None
            return Side(
                "Repaired" if result is repair else label, result, without(in_use[result.id], shared), beside
            )

        sides = [side(result) for result in (*shown[:1], repair, *shown[1:]) if result]
        affected = tuple(by_id[id] for id in placed.finding.affects if id in by_id)
        supported = tuple(by_id[str(id)] for id in self.graph.reach(repair.id)) if repair else ()
        return Item(number, placed, tuple(sides), shared, affected, supported)

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        by_id, sections, count = self.run.by_id, [], 0
        groups = [(t.title, t.note, [by_id[claim.id] for claim in t.claims]) for t in self.run.audit.topics]
        for title, note, results in (
            *groups,
            ("Lemmas and repairs from other scripts", "", self.run.support),
        ):
            shared, in_use = settings_of(results), {result.id: givens_in_use(result) for result in results}
            settings: dict[Givens, Setting] = {}
            for givens in dict.fromkeys(shared[result.id] for result in results if result.id in shared):
                used = {given for id in shared if shared[id] == givens for given in in_use[id]}
                settings[givens] = Setting(count := count + 1, tuple(g for g in givens if g in used))
            entries = tuple(
                Entry(r, without(in_use[r.id], shared.get(r.id, ())), settings.get(shared.get(r.id, ())))
                for r in results
            )
            sections += [Section(title, note, tuple(settings.values()), entries)] * bool(entries)
        return tuple(sections)

    @cached_property
    def rules(self) -> list[tuple[Rule, list[Result]]]:
        """The trusted rules that a proof here uses, each with those claims."""
        uses = ((rule, [r for r in self.results if name in r.rules]) for name, rule in RULES.items())
        return [(rule, results) for rule, results in uses if results]

    @property
    def cited(self) -> list[Result]:
        return [result for result in self.results if result.claim.cited]

    @property
    def cells_left_out(self) -> int:
        """How many printed numbers the scripts record that were not recomputed for this report."""
        return (
            0 if self.tables else sum(len(t.cells) for topic in self.run.audit.topics for t in topic.tables)
        )

    @property
    def versions(self) -> dict[str, str]:
        versions = {"Python": platform.python_version()}
        for name in _LIBRARIES:
            try:
                versions[name] = metadata.version(name)
            except metadata.PackageNotFoundError:
                versions[name] = "not installed as a package"
        return versions

    def command(self, *words: str) -> str:
        """A command line for the scripts that this report is of."""
        return shlex.join(["verify", *words, *self.run.audit.paths])


def figures_of(
    audit: Audit, tables: Sequence[TableResult], progress: Callable[[int, int], None]
) -> tuple[tuple[Plot, bytes], ...]:
    """The scripts' plots, drawn. Those that need the recomputed tables are left out if there are none."""
    wanted = [(p, audit.folders[t]) for t in audit.topics for p in t.plots if tables or not p.tables]
    figures = []
    for plot, folder in wanted:
        figures.append((plot, drawn(plot, folder, tables)))
        progress(len(figures), len(wanted))
    return tuple(figures)
