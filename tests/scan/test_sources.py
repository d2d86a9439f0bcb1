import gzip
import io
import random
import tarfile
import zipfile

import pytest

from verify.errors import InputError
from verify.scan.inputs import archives
from verify.scan.inputs.macros import expand
from verify.scan.inputs.sources import Files

CLASS = "\\documentclass{article}\n"
PAPER = {
    "ms.tex": CLASS + r"\usepackage{defs}\begin{document}\input{sec/intro}\end{document}",
    "defs.sty": r"\def\two{2}",
    "sec/intro.tex": "Text\n\\[ a = \\two \\]",
    "old.tex": "% " + CLASS + r"\begin{verbatim}\documentclass{book}\end{verbatim}",
    "figure.tex": r"\documentclass[tikz]{standalone}",
    "part.tex": r"\documentclass[ms.tex]{subfiles}",
    "._ms.tex": CLASS,
    "__MACOSX/ms.tex": CLASS,
    "README.md": "$$ x = y $$",
    "plot.pdf": "%PDF-1.5" + "x" * 300_000,
}


def tarred(files, links=()):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
        for name, target in links:
            member = tarfile.TarInfo(name)
            member.type, member.linkname = tarfile.SYMTYPE, target
            archive.addfile(member)
    return packed.getvalue()


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def gzipped(files):
    return gzip.compress(tarred(files), mtime=0)


def encrypted(files):
    data = bytearray(zipped(files))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


@pytest.fixture
def held(tmp_path, monkeypatch):
    """Writes `paper`, a folder or else one file, in the working folder."""
    monkeypatch.chdir(tmp_path)

    def write(content):
        for name, data in content.items() if isinstance(content, dict) else [("", content)]:
            (tmp_path / "paper" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "paper" / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return "paper"

    return write


def signs(expanded):
    places = [place for place in expanded.places if place.text == "="]
    return [f"{place.source.name}:{place.source.line(place.start)}" for place in places]


@pytest.mark.parametrize("pack", [dict, tarred, zipped, gzipped])
@pytest.mark.parametrize("wrapper", ["", "v2/"])
def test_a_paper_is_found_however_it_is_packed(held, monkeypatch, pack, wrapper):
    monkeypatch.setattr(archives, "MAX_BYTES", 100_000)  # less than the figure
    expanded = expand(Files(held(pack({f"./{wrapper}{name}": text for name, text in PAPER.items()}))))
    assert (signs(expanded), expanded.messages) == ([f"paper/{wrapper}sec/intro.tex:2"], [])
    assert "a = 2" in expanded.text


def test_one_gzipped_file(held):
    assert signs(expand(Files(held(gzip.compress(b"\n$$a = b$$"))))) == ["paper:2"]


@pytest.mark.parametrize(
    ("files", "main"),
    [
        ({"a.tex": "x"}, "a.tex"),
        ({"a.md": "x", "README.md": "x"}, "a.md"),
        ({"a.tex": r"\documentstyle[12pt]{article}", "b.tex": "x"}, "a.tex"),
        ({"a.tex": r"\input head", "head.tex": CLASS}, "a.tex"),
        ({"a.tex": CLASS + r"\input{b}", "b.tex": CLASS}, "a.tex"),
        ({"a.tex": CLASS, "b.tex": CLASS, "00README.XXX": "b.tex toplevelfile\n"}, "b.tex"),
        ({"a.tex": CLASS, "b.tex": CLASS, "00README.XXX": "a.tex ignore\n"}, "b.tex"),
        (
            {"a.tex": CLASS, "b.tex": CLASS, "00README.json": '[{"usage": "toplevel", "filename": "b.tex"}]'},
            "b.tex",
        ),
    ],
)
def test_the_main_file(held, files, main):
    assert Files(held(files)).paper.name == f"paper/{main}"


def test_two_main_files_are_listed_by_names_that_can_be_scanned(held):
    with pytest.raises(InputError, match="name one: paper/a.tex, paper/b/c.tex$"):
        Files(held(zipped({"a.tex": CLASS, "b/c.tex": CLASS + r"\input{../d}", "d.tex": "$$a=b$$"})))
    assert signs(expand(Files("paper/b/c.tex"))) == ["paper/d.tex:1"]


REFUSED = {
    "line 2 has a NUL": [b"some\ntext\0here"],
    "source": [b"%PDF-1.5\n", gzip.compress(b"%PDF-1.5\n"), zipped({"a.pdf": "%PDF"}), {"a.pdf": "%PDF"}],
    "no main file": [{"a.tex": "x", "b.tex": "y"}, zipped({}), {"a.txt": "x"}],
    "another archive": [gzip.compress(gzipped(PAPER)), zipped({"a.tar.gz": gzipped(PAPER)})],
    "cut short": [gzipped(PAPER)[:-30], gzipped(PAPER)[:-2], zipped(PAPER)[:-30], tarred(PAPER)[:1024]],
    "encrypted": [encrypted(PAPER)],
    "text is longer than the limit": [gzip.compress(b"x" * 200_000), zipped({"a.tex": "x" * 200_000})],
    "unpacks to more than": [pack({"a.png": "x" * 600_000}) for pack in (zipped, gzipped)],
    "members": [pack(dict.fromkeys(map(str, range(30)), "")) for pack in (zipped, gzipped)],
    "only zip, tar and gzip": [b"Rar!\x1a\x07"],
}


@pytest.mark.parametrize(
    ("cause", "index"), [(cause, index) for cause, all in REFUSED.items() for index in range(len(all))]
)
def test_what_is_refused_is_told_why(held, monkeypatch, cause, index):
    for name, limit in {"MAX_BYTES": 100_000, "MAX_UNPACKED": 500_000, "MAX_MEMBERS": 20}.items():
        monkeypatch.setattr(archives, name, limit)
    with pytest.raises(InputError, match=f"^paper.*{cause}"):
        Files(held(REFUSED[cause][index]))


@pytest.mark.parametrize("pack", [zipped, gzipped])
def test_a_damaged_archive_is_refused_or_read_right(held, pack):
    choices, data = random.Random(0), pack({"a.tex": CLASS + "$$a = b$$"})
    outcomes = set()
    for _ in range(100):
        damaged = bytearray(data)
        damaged[choices.randrange(4, len(data))] = choices.randrange(256)
        try:
            outcomes.add(expand(Files(held(bytes(damaged)))).text.strip())
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"refused", "$$a = b$$"}


@pytest.mark.parametrize(
    "line", [r"\input{../secret}", r"\input{HERE/secret}", r"\input{link}", "%!TEX root=../secret"]
)
def test_nothing_in_an_archive_names_a_file_outside_it(held, tmp_path, line):
    secret = r"\def\x{=} = \input{paper/a}"
    (tmp_path / "secret.tex").write_text(secret)
    files = {"a.tex": line.replace("HERE", str(tmp_path)) + "\n\\x"}
    files |= {"../secret.tex": secret, f"{tmp_path}/secret.tex": secret}
    expanded = expand(Files(held(tarred(files, [("link.tex", "../secret.tex")])), allowed=[tmp_path]))
    assert (signs(expanded), len(expanded.messages)) == ([], 1)
    assert "--allow" not in expanded.messages[0].text


BOOK = {
    "main.tex": CLASS
    + r"""\input{defs} \newtheorem{lem}[thm]{Lemma} \begin{document} $$x = y$$ \input{absent}
      \include{ch/one} \include{ch/two} \def\a{late} $$x = y$$ \end{document}""",
    "defs.tex": r"\def\a{A}",
    "ch/one.tex": "\\def\\b{B} $$x = y$$ % verify: skip",
    "ch/part.tex": "$$c = d$$",
}


@pytest.mark.parametrize(
    "line",
    [
        "%! TEX root = ../main.tex",
        "% !TeX root=../main",
        '%!TEX root = "..\\main.tex" ',
        '%%% TeX-master: "../main"',
        r"\documentclass[../main.tex]{subfiles}",
    ],
)
def test_a_chapter_has_the_roots_macros_and_only_its_own_steps(held, line):
    held({**BOOK, "ch/two.tex": line + "\n$$\\a = \\b$$ \\input{ch/part}"})
    expanded = expand(Files("paper/ch/two.tex"))
    assert signs(expanded) == ["paper/ch/two.tex:2", "paper/ch/part.tex:1"]
    assert expanded.text.startswith(r"\newtheorem{lem}[thm]{Lemma}") and "A = B" in expanded.text
    assert (expanded.messages, expanded.directives) == ([], [])


def test_a_root_outside_that_does_not_include_the_chapter_needs_allow(held):
    held({**BOOK, "ch/three.tex": "%!TEX root = ../main.tex\n$$\\a = 1$$"})
    alone = expand(Files("paper/ch/three.tex"))
    assert r"\a = 1" in alone.text and ["--allow" in found.text for found in alone.messages] == [True]
    assert "late = 1" in expand(Files("paper/ch/three.tex", ["paper"])).text


def test_a_missing_root_is_a_warning(held):
    expanded = expand(Files(held("\n%!TEX root = absent.tex\n$$a = 1$$")))
    assert signs(expanded) == ["paper:3"]
    assert list(map(str, expanded.messages)) == [
        "paper:2: the root's macros are missing: there is no file absent.tex"
    ]
