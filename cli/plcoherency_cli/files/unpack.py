"""A file's bytes, decompressed as its suffix says, and never more of them than the limit."""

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
_OPENERS: dict[str, Any] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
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
        if (suffix := path.suffix.lower()) in _OPENERS:
            data = _drained(path, _OPENERS[suffix](io.BytesIO(data)))
        elif suffix == ".zip":
            archive = zipfile.ZipFile(io.BytesIO(data))
            names = [name for name in archive.namelist() if not _NO_DATA.search(name)]
            if _are_arrays(names) and member not in names:
                return _members(path, archive, names)
            name = _chosen(path, names, member, notes)
            data = _members(path, archive, [name])[name]
        if data.startswith(b"PK\x03\x04"):  # a workbook and a .npz are archives too
            archive = zipfile.ZipFile(io.BytesIO(data))
            if "[Content_Types].xml" in (names := archive.namelist()) or _are_arrays(names):
                return _members(path, archive, names)
    except DataError:
        raise
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        raise DataError(
            f"{path} is not a readable .xlsx workbook or archive ({error}); save or fetch it "
            "again, or correct its suffix"
        ) from None
    return data


def _are_arrays(names: list[str]) -> bool:
    return all(name.endswith(".npy") for name in names)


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
