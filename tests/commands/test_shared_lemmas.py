"""`verify recheck` replays a lemma once for many files, and each file still has the fate that it has alone."""

import json
from copy import deepcopy

import pytest

from verify.cli import main
from verify.judging.runner import judge_claims
from verify.scripts.claims import Claim

LEMMA = Claim("reciprocal", "t + 1/t >= 2", ("t > 0",))
CLAIM = Claim("cosh", "exp(x) + 1/exp(x) >= 2", using=(LEMMA.at(t="exp(x)"),))


@pytest.fixture(scope="module")
def honest():
    return judge_claims([CLAIM])["cosh"].recheck.certificate()


@pytest.mark.parametrize(
    ("change", "outcome"),
    [
        ({}, "accepted"),
        ({"steps": []}, "accepted in part"),
        ({"statement": "t >= 0", "steps": []}, "rejected"),
        ({"given": []}, "rejected"),
        ({"id": "other"}, "rejected"),
    ],
)
def test_a_changed_lemma_is_not_taken_for_the_one_before(honest, change, outcome, tmp_path, capsys):
    changed = deepcopy(honest)
    changed["lemmas"][0] |= change
    files = [tmp_path / f"{place}.json" for place in range(3)]
    for file, certificate in zip(files, (honest, changed, honest), strict=True):
        file.write_text(json.dumps(certificate))
    main(["recheck", "--json", *map(str, files)])
    found = json.loads(capsys.readouterr().out)["certificates"]
    assert [each["outcome"] for each in found] == ["accepted", outcome, "accepted"]
