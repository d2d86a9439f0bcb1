"""The samples in stored/ are certificates of format 1, which every release must open, and the docs describe."""

import json
import re
from pathlib import Path

import pytest

from verify.kernel.certificates import CLAIM, COUNTEREXAMPLE
from verify.kernel.kinds import KINDS
from verify.kernel.replay import replay

STORED = Path(__file__).with_name("stored")
SAMPLES = {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in STORED.rglob("*.json")}
CLAIMS = [claim for sample in SAMPLES.values() for claim in (sample, *sample.get("lemmas", ()))]
STEPS = [step for claim in CLAIMS for step in claim.get("steps", ())]
PAGE = (STORED.parents[1] / "docs" / "certificates.md").read_text(encoding="utf-8")
# Holes, side conditions and cited lemmas. The other samples have none: see commands/test_recheck_command.py.
IN_PART = {
    "hole": (["exp(x) >= 1 + x"], [], []),
    "on-trust": (["exp(x) >= 1 + x"], [], []),
    "side-condition": ([], ["x != 0"], []),
    "cited-lemma": ([], [], ["tangent"]),
}


def quoted(text):
    return set(re.findall(r"`([^`]+)`", text))


def documented_witnesses():
    """Each kind of step in the page's tables, with the fields of its witness."""
    tables = re.findall(r"^\| kind \| witness \|.*\n.*\n((?:\|.*\n)+)", PAGE, re.M)
    rows = [row.split("|")[1:3] for table in tables for row in table.splitlines()]
    return {kind: quoted(witness) for kinds, witness in rows for kind in quoted(kinds)}


@pytest.mark.parametrize("path", sorted(STORED.glob("in-part/*.json")), ids=lambda path: path.stem)
def test_what_is_unproved_is_listed(path):
    accepted = replay(SAMPLES[path.stem])
    assert (accepted.holes, accepted.needs, [lemma.id for lemma in accepted.cited]) == IN_PART[path.stem]


def test_the_samples_use_every_kind_of_step():
    """That includes a lemma, a hole and a refutation."""
    assert {step["kind"] for step in STEPS} == {*KINDS, CLAIM, COUNTEREXAMPLE}


def test_the_samples_use_every_field_and_the_page_has_each():
    of_claims = {field for claim in CLAIMS for field, value in claim.items() if value}
    of_steps = {field for step in STEPS for field, value in step.items() if value}
    assert of_claims == {"format", "id", "statement", "given", "needs", "let", "steps", "lemmas"}
    assert of_steps == {"fact", "kind", "uses", "discharges", "witness"}
    assert of_claims | of_steps <= quoted(PAGE.split("## Fields")[1].split("\n## ")[0])


def test_the_page_has_every_kind_of_step_with_its_witness():
    documented = documented_witnesses()
    assert documented.keys() == {*KINDS, CLAIM, COUNTEREXAMPLE}
    for step in STEPS:
        assert step.get("witness", {}).keys() <= documented[step["kind"]], step


def test_the_example_on_the_page_is_accepted():
    [example] = re.findall(r"^```json\n(.*?)^```", PAGE, re.S | re.M)
    assert replay(json.loads(example)).holes == []
