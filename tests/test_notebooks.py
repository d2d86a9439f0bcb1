"""The notebooks run, and still say what their stored outputs say."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parent.parent / "notebooks"
VERDICTS = {
    "1-audit": ["Proved", "Refuted", "Refuted", "Proved"],
    "2-your-derivation": ["Refuted", "Refuted", "Proved", "Conditional", "Proved"],
    "3-constants-and-algorithms": [],
}


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def shown(notebook):
    """The kinds of each output, and the verdicts among them."""
    bundles = [output.get("data", {output.output_type: ""}) for output in outputs(notebook)]
    text = "\n".join(bundle.get("text/markdown", "") for bundle in bundles)
    return [sorted(bundle) for bundle in bundles], re.findall(r"^\*\*(\w+)\*\*:", text, re.MULTILINE)


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)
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
