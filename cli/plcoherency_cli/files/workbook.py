"""Write a workbook's sheet as tab-separated text, so that one reader finds the table in both."""

import csv
import io
import re
import warnings
import zipfile
from datetime import datetime, time
from functools import partial
from pathlib import Path

from plcoherency import DataError
from plcoherency_cli.files.numbers import UNCALCULATED, is_number, uncalculated
from plcoherency_cli.files.unpack import refuse_too_large

# Styles and page settings are removed: other programs write them in ways that openpyxl rejects.
_LOOKS = re.compile(
    rb"<((?:\w+:)?(?:fonts|fills|borders|dxfs|cellStyles|cellStyleXfs|colors|tableStyles|alignment"
    rb"|bookViews|calcPr|definedNames|sheetViews|sheetPr|sheetFormatPr|cols|pageSetup|pageMargins"
    rb"|conditionalFormatting|dataValidations))\b[^>]*?(?:/>|>.*?</\1>)",
    re.DOTALL,
)
# A cell with a formula: the prefix of its tags, its attributes, and its stored value if any.
_FORMULA = re.compile(
    rb"<(\w+:|)c\b([^>]*)>\s*<\1f\b[^>]*?(?:/>|>[^<]*</\1f>)\s*"
    rb"(<\1v ?/>|<\1v>[^<]*</\1v>|)\s*</\1c>"
)


def sheet_text(path: Path, parts: dict[str, bytes], sheet: str | None) -> bytes:
    try:
        sheets = _sheets(path, parts)
    except (DataError, MemoryError):
        raise
    except Exception as error:  # openpyxl raises whatever its parsers happen to
        raise DataError(
            f"{path} is not a readable .xlsx workbook ({error}); save it again, or as CSV"
        ) from None
    if sheet is None:
        names = [n for n, rows in sheets.items() if sum(any(map(is_number, r)) for r in rows) > 9]
    else:
        names = [name for name in sheets if name.casefold() == sheet.casefold()]
    if len(names) != 1 and (sheet is not None or len(sheets) != 1):
        raise DataError(f"{path} has the sheets {', '.join(sheets)}; choose one with --sheet")
    rows = sheets[(names or list(sheets))[0]]
    used = {index for row in rows for index, cell in enumerate(row) if cell}
    first, last = min(used, default=0), max(used, default=0) + 1
    for line, row in enumerate(rows, start=1):
        if UNCALCULATED in row[first : first + 1]:  # the first column is always needed
            raise uncalculated(f"{path}, line {line}")
    refuse_too_large(path, len(rows) * (last - first))
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows((row + [""] * last)[first:last] for row in rows)
    return text.getvalue().encode()


def _sheets(path: Path, parts: dict[str, bytes]) -> dict[str, list[list[str]]]:
    import openpyxl

    # XlsxWriter stores 0 for every formula, and asks for a calculation when the book is opened.
    zeros = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
    plain = io.BytesIO()
    with zipfile.ZipFile(plain, "w") as archive:
        for name, content in parts.items():
            if name.endswith(".xml"):
                content = _FORMULA.sub(partial(_marked, zeros), _LOOKS.sub(b"", content))
            archive.writestr(name, content)
    sheets: dict[str, list[list[str]]] = {}
    size = 0
    with warnings.catch_warnings(action="ignore"):
        for page in openpyxl.load_workbook(plain, read_only=True, data_only=True).worksheets:
            page.reset_dimensions()  # some programs record them wrongly
            sheets[page.title] = []
            for row in page.values:
                cells = list(map(_cell_text, row))
                # Empty cells and shared strings take room that the file does not show.
                size += 8 * (len(cells) + 1) + sum(map(len, cells))
                refuse_too_large(path, size)
                sheets[page.title].append(cells)
    return sheets


def _marked(zeros: bool, cell: re.Match[bytes]) -> bytes:
    """openpyxl gives a formula with no stored value as an empty cell, so make it an error cell."""
    prefix, attributes, stored = cell.groups()
    value = re.sub(rb"<[^>]*>", b"", stored)
    empty_text = stored and b't="str"' in attributes
    if (value or empty_text) and not (zeros and value == b"0"):
        return cell[0]
    attributes = re.sub(rb' t="\w+"', b"", attributes) + b' t="e"'
    content = b"<%bv>%b</%bv>" % (prefix, UNCALCULATED.encode(), prefix)
    return b"<%bc%b>%b</%bc>" % (prefix, attributes, content, prefix)


def _cell_text(value: object) -> str:
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", repr(value)):
        return f"{value}0"  # so that the point cannot be taken for a thousands separator
    return "" if value is None else " ".join(str(value).splitlines()).strip()
