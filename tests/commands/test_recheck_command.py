"""`verify recheck`, on certificates as `verify check --export` writes them."""

import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest

from verify.cli import main

STORED = sorted((Path(__file__).parent.parent / "stored").glob("*.json"))
BARE = """
import sys
from verify.cli import main
code = main(["recheck", *sys.argv[1:]])
heavy = ("flint", "z3", "numpy", "scipy", "verify.prove", "verify.numeric.attack")
print(code, [name for name in heavy if name in sys.modules])
"""


@pytest.fixture
def verify(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        return main(arguments), "".join(capsys.readouterr())

    return call


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def test_a_proof_is_accepted_until_it_is_edited(verify):
    verify("check", "x^2 >= 3*x", "--given", "x >= 3", "--export", "c.json")
    code, out = verify("recheck", "c.json")
    assert code == 0 and "accepted" in out and "x^2 >= 3*x" in out and "x >= 3" in out
    edit("c.json", "x >= 3", "x >= 2")
    code, out = verify("recheck", "c.json")
    assert code == 1 and "rejected" in out and "step " in out


def test_a_gzipped_file_is_read_within_the_same_limit(verify):
    packed = gzip.compress(STORED[0].read_bytes())
    for content, code, words in (
        (packed, verify("recheck", str(STORED[0]))[0], "accepted"),
        (packed[:-20], 2, "cannot be read"),
        (packed[:10] + b"\xff" * 20, 2, "cannot be read"),
        (gzip.compress(b" " * 20_000_000), 2, "larger than the limit"),
    ):
        Path("c.json.gz").write_bytes(content)
        found, out = verify("recheck", "c.json.gz")
        assert found == code and words in out


def test_a_side_condition_is_listed(verify):
    verify("check", "x/x == 1", "--export", "c.json")
    code, out = verify("recheck", "c.json", "--json")
    assert code == 3 and json.loads(out)["certificates"][0]["needs"] == ["x != 0"]


def test_a_refutation_shows_its_point(verify):
    assert verify("check", "x^2 >= x", "--export", "c.json")[0] == 1
    code, out = verify("recheck", "c.json")
    assert code == 0 and "refutes" in out and "x = 1/2" in out
    edit("c.json", "1/2", "2")
    assert verify("recheck", "c.json")[0] == 1


def test_the_worst_file_decides(verify):
    verify("check", "x + x == 2*x", "--export", "good.json")
    Path("bad.json").write_bytes(b"\xff{")
    for other in ("bad.json", "missing.json", "."):
        code, out = verify("recheck", "good.json", other)
        assert code == 2 and "good.json: accepted" in out and f"{other}: not a certificate" in out


def test_text_from_the_file_cannot_steer_the_terminal(verify):
    lemma = {"id": "\x1b[2Jx", "statement": "1 == 1", "given": []}
    steps = [{"fact": "1 == 1", "kind": "hole"}]
    Path("c.json").write_text(json.dumps({"format": 1, **lemma, "steps": steps, "lemmas": [lemma]}))
    code, out = verify("recheck", "c.json")
    assert code == 3 and "\x1b" not in out


def test_work_that_is_not_counted_meets_a_backstop(verify, monkeypatch):
    def endless(*_):
        while True:
            pass

    monkeypatch.setattr("verify.commands.recheck.replay", endless)
    monkeypatch.setattr("verify.commands.recheck.MAX_SECONDS", 0.05)
    code, out = verify("recheck", str(STORED[0]))
    assert code == 1 and "limit of 0.05 s" in out


def test_stored_certificates_are_accepted_with_only_sympy_and_mpmath():
    ran = subprocess.run([sys.executable, "-c", BARE, *STORED], capture_output=True, text=True)
    assert STORED and ran.stdout.splitlines()[-1] == "0 []", ran.stderr
