"""`verify rules`: every theorem that is taken on trust, and the kinds of step that the kernel checks."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Mapping, Sequence

from verify.commands.options import add_json, print_json
from verify.kernel.theorems import RULES, Rule
from verify.prove.fast.search import method_notes
from verify.report.json_output import FORMAT
from verify.report.layout import Page
from verify.report.trusted_base import kind_notes, mentions, subjects


def configure(parser: argparse.ArgumentParser) -> None:
    about = "list only what has each of these words in its name, its title or its statement"
    parser.add_argument("words", nargs="*", metavar="WORD", help=about)
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    words = options.words
    theorems = {
        subject: [rule for rule in rules if mentions(words, rule.name, rule.title, rule.statement)]
        for subject, rules in subjects().items()
    }
    kinds, methods = (
        [note for note in notes if mentions(words, *note)] for notes in (kind_notes(), method_notes())
    )
    if options.json:
        rules = [_rule_json(rule, subject) for subject, rules in theorems.items() for rule in rules]
        print_json(
            {"format": FORMAT, "rules": rules, "kinds": _notes_json(kinds), "methods": _notes_json(methods)}
        )
        return 0
    page = Page(sys.stdout)
    _write_theorems(page, theorems)
    _write_notes(page, "Kinds of step that the kernel checks, and why each is sound", kinds)
    _write_notes(page, "Methods of the search, whose word is taken only at a hole", methods)
    if not words:
        page.gap()
        page.paragraph("`verify rules WORD` lists only what mentions that word.", style="dim")
    page.print()
    return 0


def _rule_json(rule: Rule, subject: str) -> dict[str, object]:
    stated = {"statement": rule.statement, "given": rule.given}
    return {"name": rule.name, "title": rule.title, **stated, "subject": subject}


def _notes_json(notes: Sequence[tuple[str, str]]) -> list[dict[str, str]]:
    return [{"name": name, "theorem": theorem} for name, theorem in notes]


def _write_theorems(page: Page, theorems: Mapping[str, Sequence[Rule]]) -> None:
    count = sum(map(len, theorems.values()))
    share = f"{count} of {len(RULES)}" if count < len(RULES) else count
    page.heading(f"Trusted rules ({share}): each use must prove the hypotheses")
    for subject, rules in theorems.items():
        if rules:
            page.heading(f"{subject} ({len(rules)})")
        for rule in rules:
            page.paragraph(f"{rule.name}: {rule.title}", indent=2, hang=2, style="cyan")
            hypotheses = f"   if {'; '.join(rule.given)}" * bool(rule.given)
            fits = len(rule.statement + hypotheses) + 6 <= page.width
            for text in [rule.statement + hypotheses] if fits else [rule.statement, hypotheses.strip()]:
                page.paragraph(text, indent=4, hang=2)


def _write_notes(page: Page, heading: str, notes: Sequence[tuple[str, str]]) -> None:
    if notes:
        page.heading(f"{heading} ({len(notes)})")
        room = min(24, max(len(name) for name, _ in notes) + 2)
        for name, note in notes:
            page.field(name, note, room=room, style="cyan")
