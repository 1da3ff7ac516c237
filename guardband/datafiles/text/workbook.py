"""One sheet of an xlsx workbook as tab-separated text, a line for each row."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

import openpyxl

from guardband.config.text import quoted
from guardband.errors import InputError, suggest

MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 5_000_000


def read_sheet(data: bytes, wanted: str | None) -> tuple[str, bytes]:
    """The sheet's name and its text."""
    try:
        _check_size(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _choose({sheet.title: sheet for sheet in book.worksheets}, wanted)
            return sheet.title, "".join(_lines(sheet)).encode("utf-8", "replace")
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part raises
        raise InputError(
            f"this is not an xlsx workbook, or it is damaged ({quoted(error)})",
            "Open it in a spreadsheet program, and save it as xlsx or CSV.",
        ) from None


def _check_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.endswith((".xml", "mimetype")) for name in archive.namelist()):
            raise InputError("the file is packed with zip", "Unpack it, or use gzip.")
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"unpacked, the workbook is past the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB",
                "Save the sheet as CSV.",
            )


def _choose(sheets: dict[str, Any], wanted: str | None) -> Any:
    if wanted is not None:
        for name, sheet in sheets.items():
            if name.strip().casefold() == wanted.casefold():
                return sheet
        raise InputError(f"there is no sheet {quoted(wanted)}", suggest(wanted, sheets))
    filled = [name for name, sheet in sheets.items() if any(map(_has_number, _lines(sheet)))]
    if len(filled) > 1:
        raise InputError(
            f"the sheets {', '.join(map(quoted, filled[:10]))} all hold numbers",
            f'Choose one, as in --set "sheet={filled[0]}".',
        )
    return sheets[filled[0]] if filled else next(iter(sheets.values()))


def _has_number(line: str) -> bool:
    return re.search(r'(^|\t)"?[-+−]?[0-9]', line) is not None


def _lines(sheet: Any) -> Iterator[str]:
    sheet.reset_dimensions()  # some programs state too small a range, which would drop rows
    cells = width = 0
    for row in sheet.iter_rows(values_only=True):
        width = max(width, len(row))  # empty cells at the end of a row are not stored
        cells += width or 1
        if cells > MAX_CELLS:
            raise InputError(
                f"the sheet is past the limit of {MAX_CELLS:,} cells", "Save it as CSV."
            )
        yield "\t".join(map(_text, row)) + "\t" * (width - len(row)) + "\n"


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        seconds, micro = divmod(round(value.total_seconds() * 1e6), 1_000_000)
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{micro:06}"
    if isinstance(value, datetime | date | time):
        return value.isoformat()
    if isinstance(value, float):
        # 1.234 could also be read as grouped digits; with an exponent it cannot.
        return f"{value}e0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", str(value)) else str(value)
    text = re.sub(r"[\t\r\n]", " ", "" if value is None else str(value))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
