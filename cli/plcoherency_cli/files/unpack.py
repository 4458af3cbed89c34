"""A file's bytes, out of any compression, and never more of them than the limit."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from fnmatch import fnmatch
from pathlib import Path, PurePosixPath
from typing import IO, Any

from plcoherency import DataError

MAX_BYTES = 256 * 2**20
ZIP = b"PK\x03\x04"
_STREAMS: dict[bytes, Any] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zlib.error, lzma.LZMAError)
# Folders, hidden files, and what the macOS Finder adds.
_NO_DATA = re.compile(r"/$|(^|/)(__MACOSX|\.[^/])")
_PAPERWORK = re.compile(
    r"(?i)read_?me|licen[cs]e|metadat|citation|\.(pdf|html?|md|xml|json|docx?)$"
)


def refuse_too_large(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise DataError(
            f"{path} holds more than the limit of {MAX_BYTES // 2**20} MB; keep only the columns "
            "you need, or load it yourself and call the library"
        )


def _drained(path: Path, stream: IO[bytes], spent: int = 0) -> bytes:
    """Piece by piece, because pipes state no size and archives can state a false one."""
    whole = io.BytesIO()
    with stream:
        while piece := stream.read(2**20):
            refuse_too_large(path, spent + whole.tell() + len(piece))
            whole.write(piece)
    return whole.getvalue()


def unpacked(path: Path, member: str | None, notes: list[str]) -> bytes | dict[str, bytes]:
    """The bytes of one table, or the parts of a workbook or a .npz by name."""
    try:
        refuse_too_large(path, path.stat().st_size)
        data = _drained(path, path.open("rb"))
    except OSError as error:
        raise DataError(f"cannot read {path}: {error.strerror}; check the path") from None
    try:
        for _ in range(4):  # an archive can hold itself
            if data.startswith(ZIP):
                archive = zipfile.ZipFile(io.BytesIO(data))
                names = archive.namelist()
                if "[Content_Types].xml" in names:
                    return _members(path, archive, names)
                if "mimetype" in names:  # a document such as .ods, not an archive of tables
                    return data
                names = [name for name in names if not _NO_DATA.search(name)]
                if all(name.endswith(".npy") for name in names) and member not in names:
                    return _members(path, archive, names)
                name = _chosen(path, names, member, notes)
                data = _members(path, archive, [name])[name]
            elif openers := [call for magic, call in _STREAMS.items() if data.startswith(magic)]:
                data = _drained(path, openers[0](io.BytesIO(data)))
            elif data[257:262] == b"ustar":
                break
            else:
                return data
    except DataError:
        raise
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        raise DataError(
            f"{path} is not a readable .xlsx workbook or archive ({error}); save or fetch it again"
        ) from None
    raise DataError(f"{path} is a tar archive, or archives within archives; unpack it first")


def _members(path: Path, archive: zipfile.ZipFile, names: list[str]) -> dict[str, bytes]:
    members, spent = {}, 0
    for name in names:
        # zipfile unpacks its other methods in pieces of unbounded size.
        if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise DataError(f"{path} uses an unusual compression; unpack it first")
        members[name] = _drained(path, archive.open(name), spent)
        spent += len(members[name])
    return members


def _chosen(path: Path, names: list[str], member: str | None, notes: list[str]) -> str:
    if len(names) == 1:
        return names[0]
    if member is None:
        found = [name for name in names if not _PAPERWORK.search(PurePosixPath(name).name)]
    else:
        found = [name for name in names if name == member] or [
            name for name in names if fnmatch(f"/{name.lower()}", f"*/{member.lower()}")
        ]
    if len(found) != 1:
        listed = ", ".join(map(repr, names[:20])) or "nothing"
        raise DataError(f"{path} holds {listed}; choose one with --sheet, or unpack it")
    notes.append(f"{path}: of its {len(names)} files, {found[0]!r} was read")
    return found[0]
