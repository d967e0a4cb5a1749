"""How large a table may be."""

from wcrt.errors import InputError

MAX_BYTES = 500_000_000  # on disk, and again when unpacked
MAX_ROWS = 1_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 150_000_000
MAX_SHEET_CELLS = 30_000_000  # a sheet is loaded as one rectangle, and its empty cells take memory too


def check_bytes(size: int, subject: str = "The file") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{subject} is too large: {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB.")


def check_shape(rows: int, columns: int) -> None:
    for count, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"The table is too large: it has more than {limit:,} {unit}.")


def check_sheet_range(rows: int, columns: int) -> None:
    if rows * columns > MAX_SHEET_CELLS:
        raise InputError(
            f"The sheet is too large: its cells span at least {rows:,} rows and {columns:,} columns, and the limit is "
            f"{MAX_SHEET_CELLS:,} cells. Delete any stray cells far from the table, or save the sheet as CSV."
        )
