"""`verify rules`: every theorem that is taken on trust."""

from __future__ import annotations

import argparse
import sys

from verify.commands.options import add_json, print_json
from verify.kernel.theorems import RULES
from verify.prove.search import method_notes
from verify.report.json_output import FORMAT
from verify.report.layout import Page


def configure(parser: argparse.ArgumentParser) -> None:
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    if options.json:
        rules = [
            {"name": rule.name, "title": rule.title, "statement": rule.statement, "given": rule.given}
            for rule in RULES.values()
        ]
        methods = [{"name": name, "theorem": theorem} for name, theorem in method_notes()]
        print_json({"format": FORMAT, "rules": rules, "methods": methods})
        return 0
    page = Page(sys.stdout)
    page.heading(f"Trusted rules ({len(RULES)}): each use must prove the hypotheses")
    for rule in RULES.values():
        page.heading(f"{rule.name}: {rule.title}")
        page.paragraph(rule.statement, indent=2, hang=2)
        page.field("given", ";  ".join(rule.given), room=6)
    page.heading("Methods, and the theorems that make them sound")
    for name, theorem in method_notes():
        page.heading(name)
        page.paragraph(" ".join(theorem.split()), indent=2)
    page.print()
    return 0
