"""Formats that store typed columns: NumPy's, MATLAB's and Parquet."""

import io
import struct
import warnings
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from plcoherency import DataError
from plcoherency_cli.files.unpack import refuse_too_large

_COMPRESSED_VARIABLE = 15


def stored_frame(
    path: Path, data: bytes | dict[str, bytes], wanted: Sequence[str], notes: list[str]
) -> pd.DataFrame | None:
    """The columns of a binary file, or None if it is of another kind."""
    try:
        if isinstance(data, dict):
            arrays = {name.removesuffix(".npy"): _npy(part) for name, part in data.items()}
            return _side_by_side(path, arrays, wanted, notes)
        if data.startswith(b"\x93NUMPY"):
            return _upright(path, _npy(data))
        if b"\0" in data[:128] and (data.startswith(b"MATLAB") or path.suffix.lower() == ".mat"):
            return _side_by_side(path, _matlab(path, data, notes), wanted, notes)
        return _parquet(path, data) if data.startswith(b"PAR1") and b"\0" in data else None
    except DataError:
        raise
    except Exception as error:  # each library has errors of its own for a damaged file
        remedy = "save it again"
        if "pickle" in str(error):
            remedy += ", with text as .astype(str)"
        raise DataError(f"{path} is not a whole array of numbers ({error})", remedy) from None


def _npy(data: bytes) -> Any:
    return np.load(io.BytesIO(data), allow_pickle=False)


def _upright(path: Path, array: Any) -> pd.DataFrame:
    if array.ndim not in (1, 2) or array.dtype.kind not in "biufMVSU" or not array.size:
        raise DataError(f"{path} holds {array.dtype} of shape {array.shape}; save 1 or 2 real axes")
    array = array.astype(array.dtype.newbyteorder("="))
    return pd.DataFrame(array.T if array.shape[0] < array.shape[-1] else array)


def _side_by_side(
    path: Path, arrays: dict[str, Any], wanted: Sequence[str], notes: list[str]
) -> pd.DataFrame:
    """The variables as long as the one asked for, or as the longest. A matrix m gives m_1, m_2."""
    columns = {}
    for name, array in arrays.items():
        if isinstance(array, np.ndarray) and array.dtype == object:  # MATLAB's cell array
            array = _texts(array)
        usable = isinstance(array, np.ndarray) and array.dtype.kind in "biufMSU"
        if usable and array.ndim <= 2 and array.size > 1:
            frame = _upright(path, array)
            for index, column in frame.items():
                numbered = f"{name}_{index + 1}"
                numbered = f"{name}({index + 1})" if numbered in arrays else numbered
                columns[name if frame.shape[1] == 1 else numbered] = column
    numeric = [name for name, column in columns.items() if column.dtype.kind in "biuf"]
    if not numeric:
        raise DataError(
            f"{path} holds no vector or matrix of real numbers; save the series as such"
        )
    length = max(len(columns[name]) for name in set(wanted) & set(columns) or numeric)
    if others := [name for name, column in columns.items() if len(column) != length]:
        problem = f"{path}: {', '.join(map(repr, others[:10]))} did not have {length:,} points"
        if set(others) & set(wanted):
            raise DataError(problem, "keep only the times at which all were observed")
        notes.append(f"{problem}, and stayed unread")
    return pd.DataFrame({name: column for name, column in columns.items() if name not in others})


def _texts(cells: Any) -> Any:
    texts = np.array([cell if isinstance(cell, str) else "" for cell in cells.flat], str)
    return texts.reshape(cells.shape) if any(texts) else None


def _matlab(path: Path, data: bytes, notes: list[str]) -> dict[str, Any]:
    from scipy.io import loadmat
    from scipy.io.matlab import MatlabOpaque

    if data.startswith(b"MATLAB 7.3"):
        raise DataError(f"{path} is in MATLAB's HDF5 format; save it with save(..., '-v7')")
    # SciPy unpacks without a limit, so the variables are measured first.
    position, size, tag = 128, 0, {b"IM": "<II", b"MI": ">II"}.get(data[126:128])
    while tag and position + 8 <= len(data):
        kind, length = struct.unpack_from(tag, data, position)
        start, position = position + 8, position + 8 + length
        stream = zlib.decompressobj()
        for at in range(start, min(position, len(data)), 2**13):
            if kind == _COMPRESSED_VARIABLE:
                size += len(stream.decompress(data[at : min(at + 2**13, position)]))
                refuse_too_large(path, size)
    with warnings.catch_warnings(action="ignore"):
        variables = loadmat(io.BytesIO(data), simplify_cells=True)
    found = dict(_flattened({k: v for k, v in variables.items() if not k.startswith("__")}))
    if any(isinstance(value, MatlabOpaque) for value in found.values()):
        notes.append(
            f"{path} holds an object, such as a datetime or a table, which stayed unread; save "
            "times as text, with cellstr(datestr(t, 31))"
        )
    # A field goes by its own name, unless a variable or another field has it too.
    uses = Counter(names[-1] for names in found)
    return {names[-1] if uses[names[-1]] == 1 else ".".join(names): v for names, v in found.items()}


def _flattened(fields: dict[str, Any], *above: str) -> Iterator[tuple[tuple[str, ...], Any]]:
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from _flattened(value, *above, name)
        else:
            yield (*above, name), value


def _parquet(path: Path, data: bytes) -> pd.DataFrame:
    try:
        from pyarrow import parquet
    except ImportError:
        raise DataError(
            f"{path} is a Parquet file, which needs the package pyarrow; pip install pyarrow"
        ) from None
    about = parquet.read_metadata(io.BytesIO(data))
    stored = sum(about.row_group(index).total_byte_size for index in range(about.num_row_groups))
    refuse_too_large(path, max(stored, 8 * about.num_rows * about.num_columns))
    file = parquet.ParquetFile(io.BytesIO(data), read_dictionary=about.schema.names)
    frame = file.read(use_threads=False).to_pandas()
    counted = frame.index.dtype.kind in "iu" and frame.index.name is None
    return frame.reset_index(drop=counted)
