"""Formats that store typed columns: NumPy's, MATLAB's and Parquet."""

import io
import struct
import warnings
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from plcoherency.errors import DataError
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
            return _side_by_side(path, _matlab(path, data), wanted, notes)
        return _parquet(path, data) if data.startswith(b"PAR1") and b"\0" in data else None
    except DataError:
        raise
    except Exception as error:  # each library has errors of its own for a damaged file
        raise DataError(
            f"{path} is not a whole array of numbers ({error}); save it again"
        ) from None


def _npy(data: bytes) -> Any:
    return np.load(io.BytesIO(data), allow_pickle=False)


def _upright(path: Path, array: Any) -> pd.DataFrame:
    if array.ndim not in (1, 2) or array.dtype.kind not in "biufMV" or not array.size:
        raise DataError(f"{path} holds {array.dtype} of shape {array.shape}; save 1 or 2 real axes")
    array = array.astype(array.dtype.newbyteorder("="))
    return pd.DataFrame(array.T if array.shape[0] < array.shape[-1] else array)


def _side_by_side(
    path: Path, arrays: dict[str, Any], wanted: Sequence[str], notes: list[str]
) -> pd.DataFrame:
    """The variables as long as the one asked for, or as the longest. A matrix m gives m_1, m_2."""
    columns = {}
    for name, array in arrays.items():
        real = isinstance(array, np.ndarray) and array.dtype.kind in "biufM"
        if real and array.ndim <= 2 and array.size > 1:
            frame = _upright(path, array)
            for index, column in frame.items():
                columns[name if frame.shape[1] == 1 else f"{name}_{index + 1}"] = column
    if not columns:
        raise DataError(
            f"{path} holds no vector or matrix of real numbers; save the series as such"
        )
    length = max(
        map(len, [columns[name] for name in wanted if name in columns] or columns.values())
    )
    if others := [name for name, column in columns.items() if len(column) != length]:
        problem = f"{path}: {', '.join(map(repr, others[:10]))} did not have {length:,} points"
        if set(others) & set(wanted):
            raise DataError(problem, "keep only the times at which all were observed")
        notes.append(f"{problem}, and stayed unread")
    return pd.DataFrame({name: column for name, column in columns.items() if name not in others})


def _matlab(path: Path, data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise DataError(f"{path} is in MATLAB's HDF5 format; save it with save(..., '-v7')")
    # SciPy unpacks without a limit, so the variables are measured first.
    position, size = 128, 0
    while data[126:128] in (b"IM", b"MI") and position + 8 <= len(data):
        kind, length = struct.unpack_from(
            "<II" if data[126:128] == b"IM" else ">II", data, position
        )
        start, position = position + 8, position + 8 + length
        stream = zlib.decompressobj()
        for at in range(start, min(position, len(data)), 2**13):
            if kind == _COMPRESSED_VARIABLE:
                size += len(stream.decompress(data[at : min(at + 2**13, position)]))
                refuse_too_large(path, size)
    with warnings.catch_warnings(action="ignore"):
        variables = loadmat(io.BytesIO(data), simplify_cells=True)
    flat: dict[str, Any] = {}
    for name, value in variables.items():
        if not name.startswith("__"):
            fields = value.items() if isinstance(value, dict) else [(name, value)]
            flat |= {key if key not in flat else f"{name}.{key}": each for key, each in fields}
    return flat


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
