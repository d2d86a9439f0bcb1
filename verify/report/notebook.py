"""How Jupyter shows claims, results and plots: as Markdown, which it typesets even when untrusted."""

from __future__ import annotations

from pathlib import Path

from verify.errors import InputError
from verify.judging.results import Result
from verify.language.problem import read_problem
from verify.language.recursion import deep_recursion
from verify.report import grounds
from verify.report.document import MEANINGS
from verify.report.givens import givens_in_use
from verify.report.layout import titled
from verify.report.lettering import names_as_in
from verify.report.markdown import counterexample, display, fields, grid_rows, proof, stated
from verify.report.markup import blocks, code, fenced, formulas, phrase, text
from verify.report.pictures import Picture
from verify.scripts.claims import Claim
from verify.scripts.folders import Folder
from verify.scripts.plots import Plot

_SHORT_PROOF = 8  # steps: shown unfolded


@deep_recursion
def claim_markdown(claim: Claim) -> str:
    try:
        problem = read_problem(claim.statement, claim.given)
    except InputError as error:
        return fenced(str(error).split("\n"))
    unjudged = Result(claim, problem, "undecided")
    head = f"**Claim** {_name(claim)}, not judged yet"
    with names_as_in([problem]):
        return blocks(
            head,
            display(problem.statement),
            text(claim.note),
            fields(stated(unjudged, formulas(givens_in_use(unjudged)))),
        )


@deep_recursion
def result_markdown(result: Result) -> str:
    with names_as_in([result.problem]):
        return _judged(result)


def _judged(result: Result) -> str:
    claim, fix = result.claim, result.fix
    head = f"**{result.verdict.capitalize()}**: {MEANINGS[result.verdict]}"
    lines = [
        ("Claim", _name(claim) * (claim.id != Result.ANONYMOUS)),
        *stated(result, formulas(givens_in_use(result))),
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
    return blocks(head, display(result.problem.statement), fields(lines), steps, grid_rows(result))


def plot_png(plot: Plot) -> tuple[bytes, dict[str, int]] | None:
    if plot.tables:
        return None
    home = Path(plot.origin).parent
    if not home.is_dir():  # it was declared in a notebook's cell
        return Picture(plot.draw)._repr_png_()
    folder = Folder(home)
    with folder.imports(), folder.blaming(f"the plot {plot.id}", plot.origin):
        return Picture(plot.draw)._repr_png_()


def _name(claim: Claim) -> str:
    place = text(titled(claim.where, claim.title))
    return code(claim.id) + f" ({place})" * bool(place)
