"""Running a script so that it can import its siblings, and no other folder's."""

from __future__ import annotations

import importlib.util
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType

from verify.errors import InputError

_OURS = frozenset({"verify", "__main__"}) | sys.stdlib_module_names


class Folder:
    """A folder of scripts and its imported modules, which are in `sys.modules` only while it is open."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._modules: dict[str, ModuleType] = {}

    @contextmanager
    def imports(self) -> Iterator[None]:
        """Open the folder. Call a script's functions in here, as they may import siblings when they run."""
        names = {entry.stem for entry in self.path.iterdir() if _is_module(entry)} - _OURS

        def loaded() -> dict[str, ModuleType]:
            return {name: m for name, m in sys.modules.copy().items() if name.partition(".")[0] in names}

        before = loaded()
        for name, module in before.items():
            if not Path(getattr(module, "__file__", None) or os.sep).is_relative_to(self.path):
                del sys.modules[name]
        sys.modules.update(self._modules)
        # After the standard library, so that a script may be called numbers.py or trace.py.
        library = os.path.dirname(os.__file__)
        ours = str(self.path)
        sys.path.insert(sys.path.index(library) + 1 if library in sys.path else 0, ours)
        importlib.invalidate_caches()
        # Cached bytecode is stale after an edit within the same second.
        cached, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        try:
            with redirect_stdout(sys.stderr):
                yield
        finally:
            sys.dont_write_bytecode = cached
            # By identity, since the caller may have the same folder at another place on the path.
            places = [place for place, entry in enumerate(sys.path) if entry is ours]
            if places:
                del sys.path[places[0]]
            self._modules = loaded()
            for name in self._modules:
                del sys.modules[name]
            sys.modules.update(before)

    def run(self, script: Path) -> ModuleType:
        """The script as a module, run once. Whatever it raises becomes an InputError at its line."""
        importable = script.suffix == ".py" and script.stem.isidentifier() and script.stem not in _OURS
        name = script.stem if importable else f"_verify_script_{script.stem.replace('.', '_')}"
        with self.imports():
            if getattr(sys.modules.get(name), "__file__", None) == str(script):
                return sys.modules[name]
            loader = SourceFileLoader(name, str(script))
            spec = importlib.util.spec_from_file_location(name, script, loader=loader)
            assert spec is not None
            sys.modules[name] = module = importlib.util.module_from_spec(spec)
            try:
                loader.exec_module(module)
            except (Exception, SystemExit) as error:
                sys.modules.pop(name, None)
                raise self.blame(error, script) from error
            if not importable:
                del sys.modules[name]
            return module

    @contextmanager
    def blaming(self, label: str, origin: str) -> Iterator[None]:
        """Whatever a script's function raises becomes one message, with its line and this label."""
        try:
            yield
        except (Exception, SystemExit) as error:
            blamed = self.blame(error, Path(origin))
            raise InputError(
                f"{label}: {blamed.cause}", blamed.text, blamed.position, blamed.origin
            ) from error

    def blame(self, error: BaseException, script: Path) -> InputError:
        """An error in a script's code, as one message at the last line of this folder that it passed."""
        if isinstance(error, SyntaxError) and error.filename:
            place = short_path(f"{error.filename}:{error.lineno or 1}")
            text = (error.text or "").rstrip()
            return InputError(f"SyntaxError: {error.msg}", text, max((error.offset or 1) - 1, 0), place)
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if Path(frame.filename).parent == self.path]
        place = short_path(f"{own[-1].filename}:{own[-1].lineno}" if own else str(script))
        if isinstance(error, InputError):
            return error.at(place)
        line = (own[-1].line or "") if own else ""
        return InputError(f"the script raised {type(error).__name__}: {error}", line, None, place)


def short_path(path: str) -> str:
    """A path from the working directory, if it lies below it."""
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def _is_module(entry: Path) -> bool:
    return entry.suffix == ".py" or os.path.isfile(entry / "__init__.py")
