"""docs/paper.md says what the scripts say."""

import re
import runpy
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

from verify.scripts.loading import bundled_audit, load

PAGE = (Path(__file__).parents[2] / "docs" / "paper.md").read_text(encoding="utf-8")
EQUATIONS = [f"({number})" for number in range(1, 67)]
STATEMENTS = [
    *(f"Prop. {number}" for number in ["3.1", "3.2", "4.1", "4.2", "5.1", "5.2", "C.1", "D.1"]),
    *(f"Remark {number}" for number in ["2.1", "2.2", "5.1", "5.2", "5.3", "7.1", "7.2"]),
    *["Thm. 3.1", "Thm. 3.2", "Thm. 5.1", "Lemma 4.1", "Conjecture 7.1", "Table 1", "Table 2"],
]


@pytest.fixture(scope="module")
def audit():
    return load()


def table(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    return [line[2:-2].split(" | ") for line in section.splitlines() if line.startswith("| ")][1:]


def ids_in(text):
    return set(re.findall(r"`([a-z0-9-]+)`", text))


def test_every_id_on_the_page_is_a_claim(audit):
    assert ids_in(PAGE) <= set(audit.known)


def test_every_equation_and_statement_has_one_row():
    places = Counter(place for first, _ in table("Coverage") for place in first.split(", "))
    assert {place: places[place] for place in EQUATIONS + STATEMENTS if places[place] != 1} == {}


def test_every_claim_is_in_the_row_of_the_place_that_it_names(audit):
    rows = {place: ids_in(claims) for first, claims in table("Coverage") for place in first.split(", ")}
    for claim in audit.claims:
        if not claim.where.startswith("not in the paper"):
            assert any(claim.id in ids for ids in rows.values()), claim.id
        for number in re.findall(r"\((\d+)[abc]?\)", claim.where):
            assert claim.id in rows[f"({number})"], (claim.id, number)


def test_the_findings_are_those_of_the_scripts(audit):
    listed = [[cell.strip(" `") for cell in row] for row in table("What does not")]
    assert listed == [[f.where, f.finding.kind, f.title, f.finding.repair or ""] for f in audit.findings]
    assert all(placed.finding.survives for placed in audit.findings)


def test_the_counts_and_the_unproved_claims(audit):
    count = Counter(claim.expect for claim in audit.claims)
    assert (
        f"{len(audit.claims)} claims, {count['proved']} are proved, {count['conditional']} conditional, "
        f"{count['checked']} checked and {count['refuted']} refuted"
    ) in PAGE
    listed = set().union(*(ids_in(first) for first, _ in table("What stands")))
    assert listed == {claim.id for claim in audit.claims if claim.expect in ("conditional", "checked")}


def test_the_values_of_the_closed_form():
    module = runpy.run_path(str(bundled_audit() / "algorithms" / "closed_form.py"))
    for n, c, norm, gap in table("What the audit adds"):
        for function, printed in (("sharp_norm", norm), ("scaled_gap", gap)):
            assert float(module[function](int(n), Fraction(c))) == pytest.approx(float(printed), rel=5e-12)
