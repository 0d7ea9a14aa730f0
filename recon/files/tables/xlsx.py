"""Excel workbooks."""

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from recon.base.errors import InputError
from recon.base.wording import listed
from recon.files.builder import GraphBuilder
from recon.files.tables.layout import UNCOMPUTED, TableRow
from recon.files.tables.table import EDGES, TableAnnotations, TableContent
from recon.files.text import check_size

_FORMULA = re.compile(rb"<(\w+:)?f[ >]")


def read(data: bytes, builder: GraphBuilder, content: TableContent = EDGES) -> None:
    import openpyxl

    builder.options_used |= {"sheet", "columns"}
    builder.position_unit = "row"
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(builder.path, sum(part.file_size for part in archive.infolist()), len(data))
            if "xl/workbook.xml" not in (names := archive.namelist()):
                kind = "an OpenDocument sheet" if "content.xml" in names else f"a zip archive of {listed(names, 3)}"
                raise builder.error(None, f"this is {kind}, and no xlsx workbook. Unzip it, or save it as CSV.")
            has_formulas = any(_FORMULA.search(archive.read(name)) for name in names if "worksheets/" in name)
        with warnings.catch_warnings(action="ignore"):  # They are about styles, which do not matter here.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _sheet({sheet.title: sheet for sheet in book.worksheets}, builder, content)
            builder.format = f"a workbook, sheet {sheet.title!r}"
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title] if has_formulas else None
            content.read(_rows(sheet, formulas), builder, TableAnnotations())
        if has_formulas and (place := builder.position_of(UNCOMPUTED)):
            raise builder.error(place, "a formula here has no stored value. Open the workbook in Excel, and save it.")
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        cause = str(error).partition("\n")[0]
        raise builder.error(
            None, f"cannot read it as an xlsx workbook ({cause}). Unzip it, or save it as CSV."
        ) from None


def _sheet(sheets: dict[str, Any], builder: GraphBuilder, content: TableContent) -> Any:
    if builder.options.sheet is None:
        filled = [name for name, sheet in sheets.items() if any(cells for _, cells in _rows(sheet))]
        fitting = [name for name in filled if content.has_header(cells for _, cells in _rows(sheets[name]))] or filled
        if len(fitting) <= 1:
            return sheets[(fitting or list(sheets))[0]]
    elif builder.options.sheet in sheets:
        return sheets[builder.options.sheet]
    raise builder.error(
        None, f"which sheet has the {content.noun}? Pass --sheet with one of: {', '.join(map(repr, sheets))}."
    )


def _rows(sheet: Any, formulas: Any = None) -> Iterator[TableRow]:
    """The rows of a sheet. `formulas` is the same sheet with formulas in place of their values."""
    for each in filter(None, [sheet, formulas]):
        each.reset_dimensions()  # The size that a sheet claims is often wrong.
    twins = formulas.iter_rows() if formulas else itertools.repeat(())
    for place, (row, twin) in enumerate(zip(sheet.iter_rows(), twins, strict=False), 1):
        cells = [_text(cell.value) for cell in row]
        for at, (cell, written) in enumerate(zip(row, twin, strict=False)):
            if written.data_type == "f" and cell.value is None and cell.data_type == "n":
                cells[at] = UNCOMPUTED
        while cells and not cells[-1]:
            cells.pop()
        if not (len(cells) == 1 and cells[0].startswith("#")):
            yield place, cells


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return "" if value is None else str(value).strip()
