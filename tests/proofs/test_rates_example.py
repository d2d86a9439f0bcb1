"""The lectures in examples/rates come out as they expect, and stay out of the bundled audit."""

from pathlib import Path

from verify.judging.runner import run_audit
from verify.scripts.loading import load

FOLDER = Path(__file__).parents[2] / "examples" / "rates"


def test_every_rate_is_proved_and_rechecked():
    audit = load([FOLDER])
    results = run_audit(audit, timeout=600).by_id  # so that a busy machine loses no lemma
    rates = {"gd-convex", "proximal-gradient", "nesterov", "sgd-convex", "cd-convex", "kaczmarz"}
    assert rates <= results.keys()
    assert {id: result.verdict for id, result in results.items()} == dict.fromkeys(results, "proved")
    assert [id for id, result in results.items() if not result.rechecked] == []


def test_the_default_run_leaves_them_out():
    assert {claim.id for claim in load([FOLDER]).claims}.isdisjoint(claim.id for claim in load([]).claims)
