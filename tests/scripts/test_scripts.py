"""The script API and the loader. Nothing is judged here."""

import sys

import pytest

from verify.errors import InputError
from verify.scripts.loading import load

HEAD = "from verify import Finding, Source, Topic, rule\ntopic = Topic('T', given='n >= 1')\n"


def write(folder, **files):
    for name, text in files.items():
        path = folder / f"{name.replace('_S_', '/')}.py"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return folder


def test_defaults_of_a_claim(tmp_path):
    script = """
topic.claim("plain", "n > 0", given=["m > 0", ["k > 0"]], using="n >= 0")
topic.claim("wrong", "n > 1", finding=Finding("false", "n = 1", repair="plain"))
topic.claim("cited", "n > 0", cited="Peano")
topic.claim("said", "n > 0", finding=Finding("gap in a proof", "a gap"), expect="proved")
Topic("Unnamed").claim("more", "1 < 2")
"""
    audit = load([write(tmp_path, a=HEAD + script)])
    assert [claim.expect for claim in audit.claims] == ["proved", "refuted", "checked", "proved", "proved"]
    assert audit.claims[0].given == ("n >= 1", "m > 0", "k > 0")
    assert audit.claims[0].using == ("n >= 0",)
    assert audit.claims[0].origin.endswith("a.py:4")
    assert [placed.claims for placed in audit.findings] == [("wrong",), ("said",)]


def test_the_order_is_the_sources(tmp_path):
    def script(id, order, more=""):
        finding = "finding=Finding('false', 'no')"
        return f"{HEAD}Topic('T', order={order}).claim('{id}', '1 > 2', {finding}{more})"

    files = {
        "a": script("a", None),
        "b": script("b", 5),
        "c": script("c", 3),
        "d": script("d", 9, ", order=4"),
    }
    audit = load([write(tmp_path, **files)])
    assert [claim.id for claim in audit.claims] == list("cbda")
    assert [placed.claims[0] for placed in audit.findings] == list("cdba")


def test_two_folders_keep_their_own_modules(tmp_path):
    for name in "ab":
        script = f"from settings import X\nfrom pack.part import Y\n{HEAD}topic.claim(X + Y, '1 < 2')"
        files = {"settings": f"X = '{name}'", "pack_S___init__": "", "pack_S_part": f"Y = '{name}'"}
        write(tmp_path / name, script=script, **files)
    path = list(sys.path)
    assert [claim.id for claim in load([tmp_path / "a", tmp_path / "b"]).claims] == ["aa", "bb"]
    assert not {"settings", "pack", "pack.part", "script"} & sys.modules.keys()
    assert sys.path == path


def test_libraries_are_not_run(tmp_path):
    bomb = HEAD + "raise SystemExit"
    files = {"_private": bomb, "pack_S___init__": "", "pack_S_inner": bomb, "plain": "1/0", "test_it": bomb}
    write(tmp_path, sub_S_trace=HEAD + "topic.claim('deep', '1 < 2')", **files)
    assert [claim.id for claim in load([tmp_path]).claims] == ["deep"]


def test_one_file_reaches_lemmas_and_repairs_in_its_siblings(tmp_path):
    user = "topic.claim('user', 'n > 1', using=lemma, finding=Finding('false', 'no', repair='mended'))"
    write(
        tmp_path,
        a=f"from b import lemma\n{HEAD}{user}",
        b=HEAD + "lemma = topic.claim('lemma', 'n > 0')",
        c=HEAD + "topic.claim('mended', 'n >= 1')\nPAPER = Source('A paper')",
    )
    audit = load([tmp_path / "a.py"])
    assert [claim.id for claim in audit.claims] == ["user"]
    assert set(audit.known) == {"user", "lemma", "mended"}
    whole = load([tmp_path, tmp_path / "b.py"])
    assert [claim.id for claim in whole.claims] == ["user", "lemma", "mended"]
    assert whole.source.title == "A paper"
    assert [claim.id for claim in whole.matching("LEM").claims] == ["lemma"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1/0", "a.py:3: the script raised ZeroDivisionError"),
        ("import sys; sys.exit(0)", "a.py:3: the script raised SystemExit"),
        ("topic.claim(", "a.py:3: SyntaxError"),
        ("import missing_sibling", "a.py:3: the script raised ModuleNotFoundError"),
        ("topic.claim('two words', '1 < 2')", "a.py:3: an id is"),
        ("topic.claim('a', '1 < 2', expect='true')", "a.py:3: expect must be one of"),
        ("topic.claim('a', '1 < 2', using=3)", "a.py:3: a hint is"),
        ("topic.claim('a', 1 < 2)", "a.py:3: this was already evaluated to True"),
        ("topic.claim('a', '1 < 2', given={'n > 1'})", "a.py:3: a set has no order"),
        ("topic.finding(Finding('typo', 'why'))", "a.py:3: kind must be one of"),
        ("topic.claim('a', '1 < 2')\ntopic.claim('a', '1 < 2')", "a.py:4: the id 'a' is already taken"),
        ("topic.claim('abc', '1 > 2', finding=Finding('false', '', 'abd'))", "unknown claim 'abd'.*'abc'"),
        ("topic.finding(Finding('false', ''), claims='nothing')", "a.py:3: the finding names the unknown"),
    ],
)
def test_bad_scripts(tmp_path, line, message):
    with pytest.raises(InputError, match=message):
        load([write(tmp_path, a=HEAD + line)])


@pytest.mark.parametrize(
    ("path", "message"), [("absent", "no such file"), (".", "no Topic"), ("a.py", "no Topic")]
)
def test_bad_paths(tmp_path, path, message):
    with pytest.raises(InputError, match=message):
        load([write(tmp_path, a="x = 1") / path])
