import pytest

from verify.scan.scanner import scan


@pytest.fixture
def paper(tmp_path):
    """Writes a paper's main file, and any others by name, and returns the main file's path."""

    def write(text, **others):
        folder = tmp_path / "paper"
        for name, content in {"main.tex": text, **others}.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return folder / "main.tex"

    return write


@pytest.fixture
def outcomes(paper):
    """Scans a text, and returns the outcome of each step."""

    def run(text):
        found = scan(paper(text), jobs=1)
        assert not found.messages and not found.bugs
        return [step.outcome for step in found.steps]

    return run
