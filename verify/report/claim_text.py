"""One claim in full, as text: what was judged, the verdict, and the grounds for it."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable, Mapping

from verify.judging.results import Result, value_text
from verify.language.printer import show
from verify.language.recursion import deep_recursion
from verify.language.tree import Given
from verify.report.givens import givens_in_use
from verify.report.layout import Page, counted, titled
from verify.report.rows import grid_cells, grid_summary
from verify.scripts.claims import Finding
from verify.scripts.folders import short_path

COLOURS = {
    "proved": "green",
    "conditional": "yellow",
    "checked": "cyan",
    "refuted": "red",
    "undecided": "magenta",
}
_MOST_TITLES = 4  # of theorems; more of them are listed by name alone
_LONGEST_VALUE = 400  # characters of a counterexample's matrix; --json has it whole


def result_text(result: Result) -> str:
    page = Page()
    write_result(page, result)
    return str(page)


@deep_recursion
def write_result(
    page: Page, result: Result, others: Mapping[str, Result] | None = None, *, steps: bool = True
) -> None:
    """`others` has the results of its lemmas and of its repair, so far as they were judged."""
    claim, others = result.claim, others or {}
    verdict = page.styled(result.verdict, f"bold {COLOURS[result.verdict]}")
    first, *rest = page.wrapped(result.statement, len(result.verdict) + 2)
    page.lines += [f"{verdict}: {first}", *(" " * (len(result.verdict) + 2) + line for line in rest)]
    if claim.origin:
        page.field("claim", f"{claim.id} ({short_path(claim.origin)})")
        page.field("expected", "" if result.as_expected else claim.expect)
    page.field("where", titled(claim.where, claim.title))
    page.field("note", claim.note)
    page.field("given", *_packed([*map(show, givens_in_use(result))], page.width - 15))
    page.field("assumed", ", ".join(result.problem.defaults))
    for note in result.notes:
        page.field("note", note)
    page.field("reason", result.reason)
    page.field("kernel", kernel_note(result))
    page.field("holes", *result.holes)
    page.field("unused", *_packed([*map(show, unused_in_view(result))], page.width - 15))
    page.field("needs", *result.needs)
    page.field(
        "add", " ".join(f"--given {shlex.quote(need)}" for need in result.conditions if not claim.origin)
    )
    write_counterexample(page, result)
    if fix := result.fix:
        proof = f"which is proved, given {', '.join(fix.needs)}" if fix.needs else "which is proved"
        page.field("likely fix", fix.edit, fix.statement, proof)
    if claim.finding:
        page.field("finding", f"{claim.finding.kind}: {claim.finding.why}")
        write_repair(page, claim.finding, others)
    if steps and result.steps:
        page.heading("Proof" if not result.bug else "The supposed proof")
        _write_steps(page, result.steps)
    if steps and result.uses:
        page.heading("It rests on")
        _write_uses(page, result, others)
    if result.points and not result.refutation:
        page.heading("Numerical check")
        _write_numbers(page, result)
    if result.grid:
        page.heading("On its grid")
        page.paragraph(grid_summary(result.grid), indent=2)
        if steps:
            page.table(grid_cells(result.grid), indent=2)


def write_counterexample(page: Page, result: Result, *, indent: int = 2) -> None:
    if not (found := result.refutation):
        return
    if len({*result.problem.written_links}) > 1:
        page.field("fails in", f"link {found.link + 1}: {result.failing_link}", indent=indent)
    values = [f"{name} = {_abridged(value)}" for name, value in found.point.items()]
    lines = _packed(values, page.width - indent - 13, ", ")
    page.field("fails at", *(row for line in lines for row in line.split("; ")), indent=indent)
    page.field("sides of", found.part, indent=indent)
    page.field("left" if found.right else "growth" if found.along else "value", found.left, indent=indent)
    page.field("right", found.right, indent=indent)
    if not result.claim.origin or not found.point:
        page.field("certified", found.certificate, indent=indent)


def write_repair(page: Page, finding: Finding, others: Mapping[str, Result], *, indent: int = 2) -> None:
    if repair := others.get(finding.repair or ""):
        page.field("repair", f"{repair.id} ({repair.standing}): {repair.statement}", indent=indent)
    else:
        page.field("repair", finding.repair or "", indent=indent)
    outcome = "the conclusion survives" if finding.survives else "the conclusion does not survive"
    page.field("outcome", outcome, indent=indent)


def kernel_note(result: Result) -> str:
    if not result.recheck:
        return ""
    if result.holes:
        return f"not rechecked: {counted(len(result.holes), 'step')} taken on the provers' word"
    return "rechecked, with no hole" if result.rechecked else "rechecked, but for the lemmas that it cites"


def kernel_summary(results: Iterable[Result]) -> str:
    proofs = [result for result in results if result.recheck and result.steps]
    whole = sum(not result.holes for result in proofs)
    return f"The kernel rechecked {whole} of {counted(len(proofs), 'proof')} with no hole." if proofs else ""


def unused_in_view(result: Result) -> list[Given]:
    """The unused givens, but for a topic's definitions that the claim never speaks of."""
    return [given for given in givens_in_use(result, steps=False) if show(given) in result.unused]


def numbers_in_brief(result: Result) -> str:
    """The grid, the worst residual and the tightest margin, in a line."""
    if not (attack := result.attack) or not attack.points:
        return ""
    parts = [f"{counted(attack.points, 'point')} at {attack.digits} digits"]
    parts += [f"{name}: {extent}" for name, extent in attack.ranges.items()]
    parts += [f"worst residual {attack.worst_residual}"] * bool(attack.worst_residual)
    parts += [f"tightest margin {attack.tightest_margin}"] * bool(attack.tightest_margin)
    return "; ".join(parts)


def _write_steps(page: Page, steps: tuple[str, ...]) -> None:
    number = 0
    for step in steps:
        depth = len(step) - len(step.lstrip(" "))
        number += not depth
        label = "- " if depth else f"{number}. "
        indent = min(4 + depth, page.width // 3) if depth else max(0, 6 - len(label))
        _write_step(page, label, step.strip(), indent)


def _write_step(page: Page, label: str, step: str, indent: int) -> None:
    """A long step breaks before its reason, where that takes no more lines."""
    assertion, _, reason = step.partition(": ")
    inner = indent + len(label)
    whole, *apart = (
        len(page.wrapped(text, inner)) for text in (label + step, f"{label}{assertion}:", f"  {reason}")
    )
    if reason and sum(apart) <= whole:
        page.paragraph(f"{label}{assertion}:", indent=indent, hang=len(label))
        page.paragraph(reason, indent=inner + 2)
    else:
        page.paragraph(label + step, indent=indent, hang=len(label))


def _write_uses(page: Page, result: Result, others: Mapping[str, Result]) -> None:
    for id in result.lemmas:
        is_spare = result.recheck and result.rechecked and id not in result.recheck.lemmas
        aside = " (a hint, which these steps do without)" if is_spare else ""
        if lemma := others.get(id):
            standing = f"cited from {lemma.claim.cited}" if lemma.standing == "cited" else lemma.verdict
            page.paragraph(f"{id} ({standing}): {lemma.statement}{aside}", indent=2, hang=2)
        else:
            page.paragraph(id + aside, indent=2)
    if len(result.rules) > _MOST_TITLES:
        words = set(re.findall(r"[\w-]+", " ".join(result.steps)))
        named = [name for name in result.rules if name in words or result.holes] or list(result.rules)
        more = len(result.rules) - len(named)
        rest = f", and {more} more that --full shows" * bool(more)
        page.paragraph(f"{', '.join(named)}{rest} (trusted; see `verify rules`)", indent=2, hang=2)
    elif result.rules:
        from verify.kernel.theorems import RULES

        for name in result.rules:
            stated = f": {RULES[name].title}" if name in RULES else ""
            page.paragraph(f"{name} (trusted; see `verify rules`){stated}", indent=2, hang=2)


def _write_numbers(page: Page, result: Result) -> None:
    assert result.attack is not None
    attack = result.attack
    arithmetic = f" ({attack.arithmetic})" if attack.arithmetic else ""
    page.field("points", f"{attack.points:,} at {attack.digits} digits{arithmetic}, and no counterexample")
    page.field("grid", *(f"{name}: {extent}" for name, extent in attack.ranges.items()))
    page.field("worst", f"residual {attack.worst_residual}" if attack.worst_residual else "")
    page.field("tightest", f"margin {attack.tightest_margin}" if attack.tightest_margin else "")


def _abridged(value: str | list[list[str]]) -> str:
    text = value_text(value)
    if isinstance(value, str) or len(text) <= _LONGEST_VALUE:
        return text
    corner = value_text([[*row[:4], "…"] for row in value[:3]])
    return f"{corner[:-1]}, …] ({len(value)}×{len(value[0])}; --json has it whole)"


def _packed(texts: list[str], room: int, between: str = ";  ") -> list[str]:
    """Short texts several to a line, none of them split."""
    lines: list[str] = []
    for text in texts:
        if lines and len(lines[-1] + between + text) <= room:
            lines[-1] += between + text
        else:
            lines.append(text)
    return lines
