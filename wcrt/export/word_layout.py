"""The measures of a Word report, and the heights of figures with which Word will fill its pages.

Word breaks the pages itself, so that the document can be edited. Sizes are in points.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from wcrt.base.content import Block, Figure, Heading, Paragraph, Sheet
from wcrt.export import columns, paging, times
from wcrt.export.paging import Piece
from wcrt.export.style import indented_columns, unbroken

TEXT_WIDTH, PAGE_HEIGHT = 6.5 * 72, 9 * 72  # of Letter, within the margins
WIDTH = 6.25 * 72  # of tables and figures, which then fit A4 too
TEXT_SIZES = {"body": 11, "reference": 11, "note": 9.5, "command": 8.5}
HEADING_SIZES = {1: 16, 2: 13, 3: 11}
LINE_SPACING = 1.1
SPACE, HEADING_SPACE, ROW_SPACE = 8, 14, 1.5  # before a paragraph, a heading or caption, and a row
HANGING = 36
_TABLE_SIZES = (9.5, 9, 8.5, 8)
_DOUBT = 16


def table_parts(sheet: Sheet) -> tuple[float, list[columns.Part]]:
    """The size of its text, and its parts."""
    size = next((size for size in _TABLE_SIZES if columns.fits(sheet, WIDTH / size, times.roomy_ems)), _TABLE_SIZES[-1])
    return size, columns.parts(sheet, WIDTH / size, times.roomy_ems)


def _line(size: float) -> float:
    return size * times.LINE * LINE_SPACING


def _text(block: Paragraph) -> Iterator[Piece]:
    size = TEXT_SIZES[block.style]
    width = (TEXT_WIDTH - HANGING * (block.style == "reference")) / size
    lines = times.count_lines(block.text, width, "E" if block.style == "command" else "")
    for line in range(lines):
        alone = line < lines - 1 and line in (0, lines - 2)
        yield Piece(_line(size), 0 if line else SPACE, math.inf if alone else 0)


def _heading(text: str, size: float, more_lines: int = 0) -> Piece:
    lines = times.count_lines(text, TEXT_WIDTH / size / 1.05) + more_lines
    return Piece(lines * _line(size), HEADING_SPACE, math.inf)


def _rows(part: columns.Part, size: float) -> Iterator[Piece]:
    sheet, header = part.sheet, 0.0
    indents = indented_columns(sheet)
    rooms = [width - columns.PADDING - columns.INDENT * each for width, each in zip(part.widths, indents, strict=True)]
    for place, row in enumerate((sheet.header, *sheet.rows)):
        lines = max(times.count_lines(unbroken(str(cell)), max(room, 1)) for cell, room in zip(row, rooms, strict=True))
        height = lines * size * times.LINE + 2 * ROW_SPACE
        # Word breaks a table wherever it may.
        kept = math.isinf(paging.row_break_cost(sheet, place))
        yield Piece(height, 0 if place else ROW_SPACE + 4, math.inf if kept else 0, header=header)
        header = header or height


def _pieces(block: Block) -> Iterator[Piece]:
    if isinstance(block, Heading):
        yield _heading(block.text, HEADING_SIZES.get(block.level, 11))
    elif isinstance(block, Paragraph):
        yield from _text(block)
    else:
        if isinstance(block, Figure):
            yield _heading(block.title, 11, 1)
            yield paging.figure_piece(block, WIDTH, PAGE_HEIGHT, 4)
        else:
            size, parts = table_parts(block)
            for part in parts:
                yield _heading(block.title, 11, 1)
                yield from _rows(part, size)
        if block.note:
            yield from _text(Paragraph(f"Note. {block.note}", "note"))


def fitted_to_pages(blocks: Sequence[Block]) -> list[Block]:
    """The same blocks, with each figure placed and sized to suit its page."""
    if not any(isinstance(block, Figure) for block in blocks):
        return list(blocks)
    pieces = [list(_pieces(block)) for block in blocks]
    order, pages = paging.lay_out(blocks, pieces, PAGE_HEIGHT, margin=_DOUBT)
    heights, fitted = (height for page in pages for _, height in page), []
    for place in order:
        block, own = blocks[place], list(islice(heights, len(pieces[place])))
        fitted.append(
            replace(block, aspect=own[1] / WIDTH) if isinstance(block, Figure) else block
        )  # after its caption
    return fitted
