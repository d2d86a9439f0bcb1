"""An archive's text files, read into memory. Nothing is written to disk, and no link is followed."""

from __future__ import annotations

import gzip
import io
import stat
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from verify.errors import InputError

MAX_BYTES = 20_000_000  # of text
MAX_UNPACKED = 500_000_000  # with the figures, which are passed over
MAX_MEMBERS = 10_000
_MAX_OTHER_FILE = 1_000_000  # a file of unknown kind is kept if it is small, as the paper may include it

TEX = (".tex", ".ltx", ".latex")
STYLES = (".sty", ".cls", ".clo", ".def", ".cfg")
MARKDOWN = (".md", ".markdown", ".qmd", ".rmd")
ARCHIVES = (".zip", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".7z", ".rar")
_FIGURES = (".pdf", ".eps", ".ps", ".png", ".jpg", ".jpeg", ".gif", ".svg", ".tif", ".tiff")

_GZIP, _ZIP = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
_OTHER_PACKINGS = (b"BZh91AY", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd")
_DAMAGE = (tarfile.TarError, zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError)

Members = dict[Path, bytes | None]  # by the archive's path and then the member's; None if it was passed over
_Entry = tuple[str, int, Callable[[], bytes] | None]  # name, size, and how to read it if it is a plain file


def unpacked(path: Path) -> Members | None:
    """None if the file is no archive, which its content decides. A single gzipped file keeps `path`."""
    with path.open("rb") as file:
        head = file.read(tarfile.BLOCKSIZE)
        file.seek(0)
        try:
            if head.startswith(_ZIP):
                return _kept(path, _zip_entries(file))
            if head.startswith(_GZIP):
                return _gunzipped(path, cast(IO[bytes], gzip.GzipFile(fileobj=file)))
            if head.startswith(_OTHER_PACKINGS):
                raise InputError("only zip, tar and gzip archives are read; unpack it, and scan the folder")
            return _kept(path, _tar_entries(file)) if _is_tar(head) else None
        except InputError as error:
            raise InputError(f"{path}: {error.cause}") from None
        except (*_DAMAGE, NotImplementedError, RecursionError, IndexError):
            raise InputError(f"{path}: the archive is cut short or damaged; fetch it again") from None


def is_litter(name: str) -> bool:
    """What an operating system, an editor or a tool leaves among the author's files."""
    return name.startswith(".") or name in ("__MACOSX", "node_modules")


def _is_tar(head: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(head, "utf-8", "replace")
    except tarfile.HeaderError:
        return head[257:262] == b"ustar" and b"\0" in head
    return True


def _gunzipped(path: Path, stream: IO[bytes]) -> Members:
    head = stream.read(tarfile.BLOCKSIZE)
    stream.seek(0)
    if head.startswith((_GZIP, *_ZIP, *_OTHER_PACKINGS)):
        raise InputError("it holds another archive; unpack it, and scan that one")
    if _is_tar(head):
        return _kept(path, _tar_entries(stream))
    if head.startswith(b"%PDF"):
        return {path: head}
    if len(data := stream.read(MAX_BYTES + 1)) > MAX_BYTES:
        raise _too_long()
    return {path: data}


def _too_long() -> InputError:
    return InputError(f"its text is longer than the limit of {MAX_BYTES:,} bytes")


def _too_large() -> InputError:
    return InputError(f"it unpacks to more than the limit of {MAX_UNPACKED:,} bytes")


class _Metered(io.RawIOBase):
    """Bounds what is read from a stream, as the libraries believe the sizes in an archive's headers."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream, self.spent = stream, 0

    def read(self, size: int = -1) -> bytes:
        self.spent += max(size, 0)
        if size > MAX_BYTES or self.spent > 4 * MAX_BYTES:
            raise _too_long()
        return self.stream.read(size if size >= 0 else MAX_BYTES)

    def seek(self, offset: int, whence: int = 0) -> int:
        if offset > MAX_UNPACKED:
            raise _too_large()
        return self.stream.seek(offset, whence)

    def seekable(self) -> bool:
        return True


def _tar_entries(stream: IO[bytes]) -> Iterator[_Entry]:
    with tarfile.open(fileobj=_Metered(stream), mode="r:", encoding="utf-8", errors="replace") as archive:

        def read(member: tarfile.TarInfo) -> bytes:
            return cast(IO[bytes], archive.extractfile(member)).read()

        for member in archive:
            if member.size < 0 or archive.offset <= member.offset:
                raise tarfile.ReadError
            yield member.name, member.size, partial(read, member) if member.isfile() else None
        # tarfile takes a damaged header for the end. Reading on also has gzip compare its checksum.
        stream.seek(archive.offset)
        if stream.read(MAX_BYTES)[: tarfile.BLOCKSIZE] != bytes(tarfile.BLOCKSIZE):
            raise tarfile.ReadError


def _zip_entries(stream: IO[bytes]) -> Iterator[_Entry]:
    with zipfile.ZipFile(_Metered(stream)) as archive:

        def read(member: zipfile.ZipInfo) -> bytes:
            if member.flag_bits & 1:
                raise InputError("it is encrypted; unpack it with its password, and scan the folder")
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("its method of compression is not read; unpack it, and scan the folder")
            with archive.open(member) as file:
                return file.read(member.file_size + 1)

        for member in archive.infolist():
            name = member.filename
            with suppress(UnicodeError):  # macOS writes UTF-8 without saying so
                name = name.encode("cp437").decode()
            is_plain = not (name.endswith(("/", "\\")) or stat.S_ISLNK(member.external_attr >> 16))
            yield name, member.file_size, partial(read, member) if is_plain else None


def _kept(path: Path, entries: Iterator[_Entry]) -> Members:
    members: Members = {}
    total = text = others = 0
    for count, (written, size, read) in enumerate(entries, 1):
        total += size
        if count > MAX_MEMBERS:
            raise InputError(f"it has more than the limit of {MAX_MEMBERS:,} members")
        if total > MAX_UNPACKED:
            raise _too_large()
        name = PurePosixPath(unicodedata.normalize("NFC", written[:1000]).replace("\\", "/"))
        # `..` counts as litter too, by its dot.
        if read is None or name.is_absolute() or not name.parts or any(map(is_litter, name.parts)):
            continue
        suffix = name.suffix.lower()
        if suffix in (*TEX, *STYLES, *MARKDOWN):
            text += size
            if text > MAX_BYTES:
                raise _too_long()
        elif suffix in (*_FIGURES, *ARCHIVES) or size > min(_MAX_OTHER_FILE, MAX_BYTES - others):
            members[path / name] = None
            continue
        else:
            others += size
        members[path / name] = read()
    return members
