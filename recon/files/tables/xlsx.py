"""Excel workbooks."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from recon.errors import InputError
from recon.files.builder import Builder
from recon.files.tables.table import Row, has_header, read_rows
from recon.files.text import check_size


def read(data: bytes, builder: Builder) -> None:
    import openpyxl

    builder.unit = "row"
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(builder.path, sum(part.file_size for part in archive.infolist()), len(data))
        with warnings.catch_warnings(action="ignore"):  # They are about styles, which do not matter here.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            read_rows(_rows(_sheet({sheet.title: sheet for sheet in book.worksheets}, builder)), builder)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        cause = str(error).partition("\n")[0]
        raise builder.error(
            None, f"cannot read it as an xlsx workbook ({cause}). Unzip it, or save it as CSV."
        ) from None


def _sheet(sheets: dict[str, Any], builder: Builder) -> Any:
    if builder.options.sheet is None:
        filled = [name for name, sheet in sheets.items() if any(cells for _, cells in _rows(sheet))]
        fitting = [name for name in filled if has_header(cells for _, cells in _rows(sheets[name]))] or filled
        if len(fitting) <= 1:
            return sheets[(fitting or list(sheets))[0]]
    elif builder.options.sheet in sheets:
        return sheets[builder.options.sheet]
    raise builder.error(None, f"which sheet has the edges? Pass --sheet with one of: {', '.join(map(repr, sheets))}.")


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # The size that a sheet claims is often wrong.
    for place, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = [_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if not (len(cells) == 1 and cells[0].startswith("#")):
            yield place, cells


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return "" if value is None else str(value).strip()
