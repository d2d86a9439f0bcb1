"""A run as text: the findings in full, then a line for each claim, then one line of summary."""

from __future__ import annotations

import re
import shlex

from verify.judging.results import Result, Run
from verify.report.claim_text import (
    COLOURS,
    kernel_note,
    kernel_summary,
    numbers_in_brief,
    write_counterexample,
    write_repair,
    write_result,
)
from verify.report.layout import Page, columns, counted, padded, shortened, titled
from verify.report.rows import grid_summary
from verify.scripts.topic import PlacedFinding

_VERDICT_ROOM = len("conditional ")
_ID_ROOM, _WHERE_ROOM, _LEAST_ROOM = 34, 22, 16


def write_run(page: Page, run: Run) -> None:
    audit = run.audit
    if audit.source:
        page.heading(audit.source.title)
        page.paragraph(audit.source.summary)
    if audit.findings:
        page.heading(f"Findings ({len(audit.findings)})")
        for number, placed in enumerate(audit.findings, 1):
            _write_finding(page, number, placed, run)
    if audit.remarks:
        page.heading(f"Remarks on wording ({len(audit.remarks)}; these are not verdicts)")
        for remark in audit.remarks:
            page.paragraph(titled(remark.where, remark.text), indent=2, hang=2)
    _write_claims(page, run)
    if surprises := [result for result in (*run.results, *run.support) if _is_surprise(result, run)]:
        page.heading(f"Not as expected ({len(surprises)})")
        for result in surprises:
            page.gap()
            write_result(page, result, run.by_id, steps=bool(result.bug))
    page.gap()
    paths = "".join(f" {shlex.quote(path)}" for path in audit.paths)
    page.paragraph(f"`verify show ID{paths}` gives one claim in full, with its proof.", style="dim")
    if cells := sum(len(table.cells) for topic in audit.topics for table in topic.tables):
        page.paragraph(f"`verify tables{paths}` recomputes {counted(cells, 'printed number')}.", style="dim")
    page.paragraph(kernel_summary(run.results))
    page.paragraph(summary(run), style="bold red" if surprises else "bold")


def summary(run: Run) -> str:
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in run.counts.items() if count)
    outcome = f"{len(run.unexpected)} not as expected" if run.unexpected else "all as expected"
    return f"{counted(len(run.results), 'claim')}: {verdicts or 'none'}; {outcome} ({run.seconds:.1f} s)"


def _is_surprise(result: Result, run: Run) -> bool:
    return bool(result.bug) or (not result.as_expected and result in run.results)


def _write_finding(page: Page, number: int, placed: PlacedFinding, run: Run) -> None:
    finding = placed.finding
    page.gap()
    head = titled(placed.where, placed.title) or ", ".join(placed.claims)
    page.paragraph(f"{number}. {head} [{finding.kind}]", indent=2, hang=2, style="bold")
    page.field("why", finding.why, indent=5)
    for result in (run.by_id[id] for id in placed.claims):
        page.field(
            result.verdict, f"{result.id}: {result.statement}", indent=5, style=COLOURS[result.verdict]
        )
        write_counterexample(page, result, indent=5)
    write_repair(page, finding, run.by_id, indent=5)


def _write_claims(page: Page, run: Run) -> None:
    chosen = {result.id: result for result in run.results}
    in_findings = {id for placed in run.audit.findings for id in placed.claims}
    id_room = min(_ID_ROOM, max(map(columns, chosen), default=0))
    where_room = min(_WHERE_ROOM, max((columns(result.claim.where) for result in run.results), default=0))
    for topic in run.audit.topics:
        if results := [chosen[claim.id] for claim in topic.claims if claim.id in chosen]:
            page.heading(topic.title)
        for result in results:
            _write_line(page, result, id_room, where_room)
            if result.as_expected:
                _write_grounds(page, result, counterexample=result.id not in in_findings)


def _write_line(page: Page, result: Result, id_room: int, where_room: int) -> None:
    """The verdict and the id are always whole; the rest takes what room is left."""
    mark = " " if result.as_expected else page.styled("!", "bold red")
    line = f"{mark} {page.styled(padded(result.verdict, _VERDICT_ROOM), COLOURS[result.verdict])}"
    line += padded(result.id, id_room)
    room = page.width - 2 - _VERDICT_ROOM - max(id_room, columns(result.id)) - 2
    if where_room and room >= min(where_room, _LEAST_ROOM):
        line += "  " + padded(shortened(result.claim.where, min(where_room, room)), where_room)
        room -= where_room + 2
    if room >= _LEAST_ROOM:
        line += "  " + page.styled(shortened(_figures(result, room) or result.statement, room), "dim")
    page.lines.append(line.rstrip())


def _figures(result: Result, room: int) -> str:
    """The numerical cross-check of a proof: as much of its figures and its grid as there is room for."""
    attack = result.attack
    if not (attack and attack.points and result.steps):
        return ""
    extremes = {"margin": attack.tightest_margin, "residual": attack.worst_residual}
    parts = [f"{name} {re.split(r' [(]| at ', text)[0]}" for name, text in extremes.items() if text]
    spans = ((name, re.search("from (.+) to (.+)", extent)) for name, extent in attack.ranges.items())
    parts += [f"{name} {span[1]}…{span[2]}" for name, span in spans if span]
    line = counted(attack.points, "point")
    for part in parts:
        if len(longer := f"{line}, {part}") > room:
            break
        line = longer
    return line


def _write_grounds(page: Page, result: Result, *, counterexample: bool) -> None:
    indent = 2 + _VERDICT_ROOM if page.width >= 70 else 4
    texts: list[str] = []
    if result.verdict == "checked":
        # That there is no proof goes without saying; a source, a void proof or a timeout does not.
        texts = ["" if result.reason.startswith("no proof") else result.reason, numbers_in_brief(result)]
    elif result.verdict == "conditional":
        texts = [f"needs {', '.join(result.needs)}"]
    elif result.verdict == "undecided":
        texts = [result.reason]
    elif counterexample:
        write_counterexample(page, result, indent=indent)
    if result.holes:
        texts.append(kernel_note(result))
    if result.grid:
        axes = "; ".join(f"{name} = {values}" for name, values in result.claim.grid)
        texts.append(f"grid: {grid_summary(result.grid)} ({axes})")
    for text in [*texts, *(f"note: {note}" for note in result.notes)]:
        page.paragraph(text, indent=indent, hang=2, style="dim")
