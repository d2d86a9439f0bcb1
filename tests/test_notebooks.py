"""The notebooks run. The guides still say what their stored outputs say, and the derivations are as exported."""

import re
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest
from mpmath import mp
from nbclient import NotebookClient

from verify.judging.runner import run_audit
from verify.report.exporting import exported
from verify.report.standalone import assembling
from verify.scripts.loading import load

FOLDER = Path(__file__).parent.parent / "notebooks"
VERDICTS = {
    "1-audit": ["Proved", "Refuted", "Refuted", "Proved"],
    "2-your-derivation": ["Refuted", "Refuted", "Proved", "Conditional", "Proved"],
    "3-constants-and-algorithms": [],
    "4-convergence": ["Refuted", "Proved", "Proved"],
}
DERIVATIONS = [
    "sherman-morrison",
    "q-inverse",
    "gamma-j-gamma",
    "min-matrix-norm",
    "equal-eigenvalues",
    "sgs-symmetrization",
    "gbs-symmetrization",
]


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def shown(notebook):
    """The kinds of each output, and the verdicts among them."""
    bundles = [output.get("data", {output.output_type: ""}) for output in outputs(notebook)]
    text = "\n".join(bundle.get("text/markdown", "") for bundle in bundles)
    return [sorted(bundle) for bundle in bundles], re.findall(r"^\*\*(\w+)\*\*:", text, re.MULTILINE)


@pytest.mark.parametrize("path", [FOLDER / f"{name}.ipynb" for name in VERDICTS], ids=lambda path: path.stem)
def test_a_notebook_runs(path, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(path, as_version=4)
    stored = shown(notebook)
    assert stored[1] == VERDICTS[path.stem]
    assert {"image/png", "text/markdown"} <= {kind for kinds in stored[0] for kind in kinds}
    for output in outputs(notebook):
        text = str({kind: content for kind, content in output.data.items() if kind != "image/png"})
        assert not re.search(r"\.py\b|/(home|tmp|usr|root|Users)/", text)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": FOLDER}}).execute()
    # Matplotlib says so on stderr when it first builds its cache of fonts.
    for cell in notebook.cells:
        cell["outputs"] = [out for out in cell.get("outputs", []) if "font cache" not in out.get("text", "")]
    assert shown(notebook) == stored


def test_every_notebook_is_tested():
    assert {path.stem for path in FOLDER.glob("*.ipynb")} == {*VERDICTS, *DERIVATIONS}


@pytest.fixture(scope="module")
def results():
    audit = load([])
    claims = tuple(map(audit.claim, DERIVATIONS))
    return run_audit(replace(audit, claims=claims, findings=(), remarks=())).by_id


@pytest.mark.parametrize("name", DERIVATIONS)
def test_a_derivation_is_current_and_runs(name, results, monkeypatch, capsys):
    monkeypatch.setattr(assembling, "rehearsed", lambda sections: (sections, 0))  # it is run below
    stored = (FOLDER / f"{name}.ipynb").read_bytes()
    is_current = stored == exported(results[name], "ipynb")
    assert is_current, "its proof has changed: run `make notebooks`"
    notebook, names = nbformat.reads(stored.decode(), as_version=4), {}
    nbformat.validate(notebook)
    with mp.workdps(mp.dps):
        for cell in notebook.cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
    printed = capsys.readouterr().out.splitlines()
    assert len(printed) > 4 and printed[-1] == "All asserts hold."  # with a hole, it says more
