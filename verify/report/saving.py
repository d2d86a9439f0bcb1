"""Writing a file whole or not at all, so that a failure never costs the earlier one."""

from __future__ import annotations

import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from verify.errors import InputError


def format_of(path: str, formats: Collection[str]) -> str:
    """The format that the name asks for. Call it before the work: it also sees that the file has a place."""
    suffix = os.path.splitext(path)[1].lower().removeprefix(".")
    if os.path.isdir(path):
        raise InputError("cannot be written: it is a folder", origin=path)
    if suffix not in formats:
        raise InputError(f"the name must end in {' or '.join(f'.{name}' for name in formats)}", origin=path)
    if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
        raise InputError("cannot be written: there is no such folder", origin=path)
    return suffix


def save(path: str, content: bytes) -> None:
    with replacing(path) as draft:
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)


@contextmanager
def replacing(path: str, *, or_device: bool = False) -> Iterator[Path]:
    """Where to write a draft, which takes the file's place once it is complete. A device has no draft."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".verify-{os.getpid()}.part"
    try:
        if os.path.isfile(path) or not os.path.exists(path):
            yield draft
            with suppress(FileNotFoundError):
                shutil.copymode(target, draft)
            os.replace(draft, target)
        elif or_device:
            yield Path(path)
        else:
            raise InputError("cannot be written: it is not a regular file", origin=path)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", origin=path) from error
    finally:
        with suppress(OSError):
            os.remove(draft)
