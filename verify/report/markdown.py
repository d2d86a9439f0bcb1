"""A report in Markdown with LaTeX formulas, as GitHub, Jupyter and pandoc read it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import quote

from verify.judging.cells import CellResult
from verify.judging.results import Result
from verify.kernel.theorems import RULES
from verify.language.tree import Given
from verify.report import grounds, table_output
from verify.report.claim_text import kernel_note, kernel_summary, unused_in_view
from verify.report.document import INTRODUCTIONS, MEANINGS, TRUST, Document, Entry, Item, Side
from verify.report.graph import GraphRow, lane_count
from verify.report.layout import counted, titled
from verify.report.lettering import names_as_in
from verify.report.markup import blocks, cells, code, fenced, formula, formulas, phrase, text
from verify.report.rows import grid_cells, grid_summary


def plot_file(id: str) -> str:
    return grounds.file_name(id, "svg")


def report_markdown(document: Document, plot_folder: str) -> str:
    """Markdown cannot hold a picture: it links to each as `plot_file` in `plot_folder`, beside it."""
    parts = (_cover, _findings, lambda d: _plots(d, plot_folder), _graph, _claims, _tables, _trust)
    with names_as_in(result.problem for result in document.results):
        return blocks(*(block for part in parts for block in part(document))) + "\n"


def fields(lines: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"- **{label}:** {content}" for label, content in lines if content)


def counterexample(result: Result) -> list[tuple[str, str]]:
    return [(label, ", ".join(map(phrase, phrases))) for label, phrases in grounds.counterexample(result)]


def stated(result: Result, givens: str) -> list[tuple[str, str]]:
    """What was assumed, and what the judge and the kernel remark."""
    return [
        ("Given", givens),
        ("By default", text(", ".join(result.problem.defaults))),
        *(("Note", text(note)) for note in result.notes),
        ("Reason", text(result.reason)),
        ("Kernel", text(kernel_note(result))),
        ("Holes", "; ".join(phrase(grounds.phrase(hole)) for hole in result.holes)),
        ("Unused", formulas(unused_in_view(result))),
    ]


def proof(result: Result, *, unfolded: bool = False) -> str:
    """Only the main steps are typeset: viewers of Markdown give up on too many formulas."""
    lines = []
    for number, step in enumerate(grounds.steps_of(result.steps), 1):
        reason = f": {phrase(grounds.phrase(step.reason))}" if step.reason else ""
        lines.append(f"{number}. {phrase(grounds.phrase(step.assertion))}{reason}")
        if step.parts:
            lines += [" " * len(f"{number}. ") + row for row in fenced(_outline(step.parts)).split("\n")]
    head = f"<details{' open' * unfolded}><summary>Proof, {counted(len(result.steps), 'step')}</summary>"
    return blocks(head, "\n".join(lines), "</details>") if lines else ""


def grid_rows(result: Result) -> str:
    if not result.grid:
        return ""
    heads, *rows = (list(map(text, line)) for line in grid_cells(result.grid))
    head = f"<details><summary>Grid: {grid_summary(result.grid)}</summary>"
    return blocks(head, cells(heads, rows), "</details>")


def _outline(steps: Sequence[grounds.Step]) -> list[str]:
    return [row for step in steps for row in (step.text, *(f"  {row}" for row in _outline(step.parts)))]


def _anchor(id: str) -> str:
    return f'<a id="{id}"></a>'


def _link(result: Result) -> str:
    standing = f" ({result.standing})" * (result.verdict != "proved")
    return f"[{code(result.id)}](#{quote(result.id)}){standing}"


def _links(results: Iterable[Result]) -> str:
    return ", ".join(map(_link, results))


def _item_links(items: Iterable[Item]) -> str:
    return "; ".join(f"[{text(item.name)}](#finding/{item.number})" for item in items)


def _cover(document: Document) -> Iterator[str]:
    standing = document.standing
    yield f"# {text(document.title)}"
    yield f"**{standing.headline}.** {text(document.summary)}".rstrip()
    yield f"{standing.grounds} {_links(document.unexpected)}".rstrip()
    yield "## What is wrong"
    wrong = [(words, _item_links(items)) for words, items in document.kinds]
    wrong += [(counted(len(document.unexplained), "refuted claim"), _links(document.unexplained))]
    yield fields(wrong) or "No finding, and no claim is refuted."
    yield f"Tables: {table_output.tally(document.tables)}." * bool(document.tables)
    yield "## How much is proved"
    yield f"{document.counts.get('proved', 0)} of {counted(len(document.results), 'claim')}."
    rows = [(str(count), verdict, MEANINGS[verdict]) for verdict, count in document.counts.items()]
    yield cells(("claims", "verdict", "meaning"), rows)
    yield kernel_summary(document.results)


def _findings(document: Document) -> Iterator[str]:
    if document.items:
        yield "## Findings"
        yield INTRODUCTIONS["findings"]
    for item in document.items:
        finding, sides = item.placed.finding, item.sides
        yield f"### {_anchor(f'finding/{item.number}')}{item.number}. {text(''.join(item.heading))}"
        outcome = "survives" if finding.survives else "does not survive"
        yield f"**{finding.kind.capitalize()}; the conclusion {outcome}.** {text(finding.why)}"
        for first in range(0, len(sides), 2):
            heads, *rows = zip(*map(_side, sides[first : first + 2]), strict=True)
            yield cells(heads, filter(any, rows))
        yield fields(
            [
                ("Setting", formulas(item.setting)),
                ("Affects the source's proof of", _links(item.affected)),
                ("The repair supports", _links(item.supported)),
            ]
        )
    if remarks := document.run.audit.remarks:
        yield "## Remarks on wording"
        yield INTRODUCTIONS["remarks"]
        yield "\n".join(f"- {text(titled(r.where, r.text))}" for r in remarks)


def _side(side: Side) -> tuple[str, ...]:
    result = side.result
    lines = [
        ("Given", formulas(side.given)),
        ("Needs", text(", ".join(result.needs))),
        *counterexample(result),
    ]
    return (
        f"{side.label}: {_link(result)}" + " (proved)" * (result.verdict == "proved"),
        formula(result.problem.statement, large=True),
        "<br>".join(f"{label}: {content}" for label, content in lines if content),
    )


def _plots(document: Document, folder: str) -> Iterator[str]:
    yield "## Plots" * bool(document.figures)
    for plot, _ in document.figures:
        title = text(plot.title or plot.id)
        yield f"![{title}]({quote(f'{folder}/{plot_file(plot.id)}', errors='surrogateescape')})"
        yield f"**{title}.** {text(plot.caption)}".rstrip()


def _graph(document: Document) -> Iterator[str]:
    if document.graph.parts:
        yield "## What rests on what"
        yield (
            "Lines run down from a claim to those whose proofs use it, and from a wrong step (×) to its "
            "repair and to the results for which the source uses it. ◆ marks all that a wrong step reaches, "
            "with the findings' numbers in brackets. "
            "A claim with no verdict beside it is proved."
        )
    for rows in document.graph.parts:
        yield fenced(_graph_line(row, lane_count(rows), document) for row in rows)


def _graph_line(row: GraphRow, count: int, document: Document) -> str:
    signs = [" "] * (2 * count)
    for track in row.tracks:
        if track.joins:
            low, high = sorted((2 * track.lane, 2 * row.lane))
            signs[low:high] = "─" * (high - low)
    for track in row.tracks:
        turns = "└├" if track.lane < row.lane else "┘┤"
        is_between = row.is_crossed(track)
        signs[2 * track.lane] = ("┴┼" if is_between else turns)[track.goes_on] if track.joins else "│"
    if isinstance(row.node, int):
        signs[2 * row.lane], label = "×", f"Finding {row.node}: {document.items[row.node - 1].name}"
    else:
        result = document.run.by_id[row.node]
        signs[2 * row.lane] = "◆" if row.node in document.graph.mended else "●"
        label = f"{result.id}{f' ({result.standing})' * (result.verdict != 'proved')}  {result.claim.where}"
        if numbers := document.reached_by[result.id]:
            label = f"{label.rstrip()}  [× {', '.join(map(str, numbers))}]"
    return f"{''.join(signs)}{label}".rstrip()


def _claims(document: Document) -> Iterator[str]:
    yield "## Claims"
    for section in document.sections:
        yield f"### {text(section.title)}"
        yield text(section.note)
        for setting in section.settings:
            anchor = _anchor(f"setting/{setting.number}")
            yield f"{anchor}**Setting {setting.number}:** {formulas(setting.givens)}"
        for entry in section.entries:
            yield from _claim(entry, document)


def _claim(entry: Entry, document: Document) -> Iterator[str]:
    result, claim, by_id = entry.result, entry.result.claim, document.run.by_id
    yield f"#### {_anchor(result.id)}{code(result.id)}: {result.verdict}"
    yield text(titled(claim.where, claim.title))
    yield f"**Not as expected:** its script expects {claim.expect}." * (not result.as_expected)
    yield display(result.problem.statement)
    yield text(claim.note)
    setting = f"[Setting {entry.setting.number}](#setting/{entry.setting.number})" if entry.setting else ""
    export = document.command("export", result.id, "-o", grounds.file_name(result.id, "json"))
    needs = (_link(by_id[n]) if n in result.lemmas else phrase(grounds.phrase(n)) for n in result.needs)
    yield fields(
        [
            *stated(result, ", ".join(filter(None, (setting, formulas(entry.own))))),
            ("Needs", ", ".join(needs)),
            *counterexample(result),
            ("Certified by", text(result.refutation.certificate) if result.refutation else ""),
            ("Shows the finding at", _item_links(document.items_of(result))),
            ("Repairs", _item_links(document.items_repaired_by(result))),
            ("Rests on", _links(by_id[id] for id in result.lemmas)),
            ("Trusts", ", ".join(f"[{code(name)}](#rule/{name})" for name in result.rules)),
            ("Used by", _links(by_id[str(id)] for id in document.graph.users[result.id])),
            ("Numerically", text(grounds.numerical_check(result))),
            ("Check again", code(document.command("show", result.id))),
            ("Certificate", code(export) if result.recheck else ""),
        ]
    )
    yield proof(result)
    yield grid_rows(result)


def display(statement: Given) -> str:
    return f"$$\n{formula(statement)[1:-1]}\n$$"


def _tables(document: Document) -> Iterator[str]:
    yield "## Tables" * bool(document.tables or document.cells_left_out)
    if left_out := document.cells_left_out:
        command = code(document.command("report", "--tables", "-o", "audit.md"))
        yield f"Not recomputed for this report: {counted(left_out, 'printed number')}. {command} adds them."
    elif document.tables:
        yield INTRODUCTIONS["tables"]
    for result in document.tables:
        yield f"### {text(table_output.title_of(result))}"
        yield text(result.table.reading)
        grid = table_output.by_row(result)
        rows = ([text(row), *map(_table_cell, found.values())] for row, found in grid.items())
        yield cells(["", *map(text, next(iter(grid.values())))], rows)
        yield f"{table_output.tally([result])}."
        yield "\n".join(f"- {text(note)}" for note in table_output.notes_on(result))


def _table_cell(cell: CellResult | None) -> str:
    if cell is None:
        return ""
    printed, computed, *spread = table_output.figures(cell)
    marked = f"{table_output.MARKS[cell.status]} **{computed}**".lstrip()
    return "<br>".join(filter(None, (printed, marked, " to ".join(spread))))


def _trust(document: Document) -> Iterator[str]:
    yield "## What is taken on trust"
    yield (
        f"{TRUST} The proofs here use {len(document.rules)} of its {len(RULES)} theorems, which "
        "`verify rules` lists with the kinds of step."
    )
    yield "\n".join(f"- {_link(result)}: {text(result.claim.cited)}" for result in document.cited)
    for rule, users in document.rules:
        yield f"### {_anchor(f'rule/{rule.name}')}{code(rule.name)}: {text(rule.title)}"
        yield display(rule.problem.statement)
        yield fields([("Given", formulas(rule.problem.givens)), ("Used by", _links(users))])
    yield "## Versions"
    yield ", ".join(f"{name} {version}" for name, version in document.versions.items()) + "."
    yield f"{code(document.command('run'))} judges every claim again."
