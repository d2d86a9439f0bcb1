"""How Jupyter shows claims, results and sweeps: as Markdown, which it typesets even when untrusted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.problem import Problem, read_problem
from verify.language.recursion import deep_recursion
from verify.numeric.evidence import Row
from verify.report import grounds
from verify.report.claim_text import counted
from verify.report.document import MEANINGS
from verify.report.givens import givens_in_use
from verify.report.latex_output import latex
from verify.report.markdown import counterexample, display, fields, grid_rows, kernel_fields, proof
from verify.report.markup import cells, code, fenced, formulas, phrase, text
from verify.report.name_roles import names_as_in
from verify.report.pictures import Picture, blamed_on
from verify.report.rows import as_typed
from verify.report.typeset import symbol
from verify.scripts.claims import Claim
from verify.scripts.folders import Folder
from verify.scripts.plots import Plot

_SHORT_PROOF = 8  # steps: shown unfolded
_MOST_ROWS = 24
_HOLDS = {True: "yes", False: "**no**", None: ""}


@deep_recursion
def claim_markdown(claim: Claim) -> str:
    try:
        problem = read_problem(claim.statement, claim.given)
    except InputError as error:
        return fenced(str(error).split("\n"))
    unjudged = Result(claim, problem, "undecided")
    head = f"**Claim** {_name(claim)}, not judged yet"
    with names_as_in([problem]):
        return _blocks(head, display(problem.statement), text(claim.note), fields(_givens(unjudged)))


@deep_recursion
def result_markdown(result: Result) -> str:
    with names_as_in([result.problem]):
        return _judged(result)


def _judged(result: Result) -> str:
    claim, fix = result.claim, result.fix
    head = f"**{result.verdict.capitalize()}**: {MEANINGS[result.verdict]}"
    lines = [
        ("Claim", _name(claim) * (claim.id != Result.ANONYMOUS)),
        *_givens(result),
        ("Reason", text(result.reason)),
        *kernel_fields(result),
        ("Needs", ", ".join(map(code, result.needs))),
        *counterexample(result),
    ]
    if fix:
        needs = f", given {', '.join(map(code, fix.needs))}" * bool(fix.needs)
        lines += [
            ("Likely fix", f"{phrase(grounds.phrase(fix.statement))}, proved{needs} ({code(fix.edit)})")
        ]
    if finding := claim.finding:
        lines += [(finding.kind.capitalize(), text(finding.why))]
        lines += [("Repair", code(finding.repair))] if finding.repair else []
    lines += [
        ("Rests on", ", ".join(map(code, result.uses))),
        ("Numerically", text(grounds.numerical_check(result))),
    ]
    steps = proof(result, unfolded=len(result.steps) <= _SHORT_PROOF)
    return _blocks(head, display(result.problem.statement), fields(lines), steps, grid_rows(result))


@deep_recursion
def rows_markdown(problem: Problem, over: Mapping[str, Sequence[str]], rows: Sequence[Row]) -> str:
    """A long sweep shows its first and last rows."""
    noted = any(row.note for row in rows)

    def line(number: int) -> list[str]:
        row = rows[number]
        margin = "" if row.margin is None else f"{row.margin:.3g}"
        values = [*(as_typed(over, number)[name] for name in over), row.left, row.right, margin]
        return [*map(text, values), _HOLDS[row.holds], *[text(row.note)] * noted]

    heads = [
        *(f"${latex(symbol(name))}$" for name in over),
        "left",
        "right",
        "margin",
        "holds",
        *["note"] * noted,
    ]
    numbers, half = range(len(rows)), _MOST_ROWS // 2
    if len(rows) <= _MOST_ROWS:
        lines = list(map(line, numbers))
    else:
        lines = [*map(line, numbers[:half]), ["…"] * len(heads), *map(line, numbers[-half:])]
    return _blocks(display(problem.statement), cells(heads, lines), f"{tally(rows)}.")


def tally(rows: Sequence[Row]) -> str:
    holds, fails, other = (sum(row.holds is answer for row in rows) for answer in (True, False, None))
    return (
        f"{counted(len(rows), 'point')}: holds at {holds:,}, fails at {fails:,}"
        + f", no answer at {other:,}" * bool(other)
    )


def plot_png(plot: Plot) -> tuple[bytes, dict[str, int]] | None:
    if plot.tables:
        return None
    home = Path(plot.origin).parent
    if not home.is_dir():  # it was declared in a notebook's cell
        return Picture(plot.draw)._repr_png_()
    with blamed_on(plot, Folder(home)):
        return Picture(plot.draw)._repr_png_()


def _name(claim: Claim) -> str:
    place = text(": ".join(filter(None, (claim.where, claim.title))))
    return code(claim.id) + f" ({place})" * bool(place)


def _givens(result: Result) -> list[tuple[str, str]]:
    return [
        ("Given", formulas(givens_in_use(result))),
        ("By default", text(", ".join(result.problem.defaults))),
        *(("Note", text(note)) for note in result.notes),
    ]


def _blocks(*blocks: str) -> str:
    return "\n\n".join(filter(None, blocks))
