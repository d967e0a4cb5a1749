"""Choosing where pages break and how tall figures are, so that no page is left half empty.

As in typesetting a paragraph, all the breaks are chosen together, for the least total cost. A page costs the room that
it leaves empty, the change in height of its figures, and a break inside a table that one page could hold. A figure
that still leaves a gap before it lets the next table or paragraph go first.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from wcrt.base.content import Block, Figure, Paragraph, Sheet
from wcrt.export.style import NESTED

_WHOLE_TABLE_ROWS = 8
_ROWS_TOGETHER = 3
_WHOLE_LEVELS = 5
_SHORT_TABLE_ROWS = 25
_LAST_PAGE_SHARE = 0.3  # the last page is never full, but should hold more than a stray line or two
_GAP = 0.18  # of a page: a larger one is worth moving a figure for
# Costs, in the square of a page's empty share.
_BROKEN_TABLE, _RESIZED_FIGURE, _MOVED_FIGURE, _ANOTHER_PAGE = 0.03, 0.15, 0.01, 0.01


@dataclass(frozen=True)
class Piece:
    """The least that a page can hold: a line of text, a table's row, or a figure."""

    height: float
    space_before: float = 0
    break_cost: float = 0  # of ending the page after it; infinite to keep it with the next
    shrink: float = 0
    stretch: float = 0
    header: float = 0  # the height of what is repeated if it opens a page


Page = list[tuple[int, float]]
"""The place of each of its pieces, and the height to give it."""


def _belongs_with_next(sheet: Sheet, row: int) -> bool:
    """A divider or a heading stays with what follows it, and a variable with few levels stays whole."""

    def is_nested(place: int) -> bool:
        return 0 <= place < len(sheet.rows) and str(sheet.rows[place][0]).startswith(NESTED)

    if not is_nested(row):
        return not any(map(str, sheet.rows[row - 1][1:]))
    above = len(list(takewhile(is_nested, range(row - 1, row - 1 - _WHOLE_LEVELS, -1))))
    below = len(list(takewhile(is_nested, range(row, row + _WHOLE_LEVELS))))
    return not above or above + below <= _WHOLE_LEVELS


def row_break_cost(sheet: Sheet, row: int) -> float:
    """After a row of a table, where row 0 is the header."""
    rows = len(sheet.rows)
    if row == rows:
        return math.inf if sheet.note else 0
    if (
        rows <= _WHOLE_TABLE_ROWS
        or not _ROWS_TOGETHER <= row <= rows - _ROWS_TOGETHER
        or _belongs_with_next(sheet, row)
    ):
        return math.inf
    return _BROKEN_TABLE if rows <= _SHORT_TABLE_ROWS else 0


def figure_piece(figure: Figure, width: float, page_height: float, space_before: float) -> Piece:
    """A figure is drawn anew at its height, so its text keeps its size. Rows of panels have less to give."""
    height = min(width * figure.aspect, 0.8 * page_height)
    least = 0.8 * height if len(figure.panels) > figure.columns else min(max(0.68 * height, 0.42 * width), height)
    stretch = min(0.15 * height, 0.8 * page_height - height)
    return Piece(height, space_before, math.inf if figure.note else 0, height - least, stretch)


def _fitted(spare: float, shrink: float, stretch: float, *, last: bool) -> float:
    """What a page's figures gain in height, or lose, together."""
    return max(spare, -shrink) if spare < 0 else 0 if last else min(spare, stretch)


def _paginate(pieces: Sequence[Piece], height: float, margin: float) -> tuple[float, list[Page]]:
    count = len(pieces)
    costs, choices = [math.inf] * count + [0.0], [(count, 0.0)] * count
    for start in reversed(range(count)):
        used, shrink, stretch, figures = pieces[start].header - pieces[start].space_before, 0.0, 0.0, 0.0
        for end in range(start + 1, count + 1):
            piece, last = pieces[end - 1], end == count
            used += piece.space_before + piece.height
            if piece.shrink or piece.stretch:
                shrink, stretch, figures = shrink + piece.shrink, stretch + piece.stretch, figures + piece.height
            spare = height - used - (margin if figures else 0)
            if spare < -shrink and end > start + 1:
                break
            change = _fitted(spare, shrink, stretch, last=last)
            empty = max(spare - change, 0) / height
            if last:
                empty = max(empty - (1 - _LAST_PAGE_SHARE), 0) if start else 0
            # What is kept together but is taller than a page must still break somewhere.
            cost = empty**2 + _ANOTHER_PAGE + (0 if last else min(piece.break_cost, 100)) + costs[end]
            cost += _RESIZED_FIGURE * (change / figures) ** 2 if figures else 0
            if cost <= costs[start]:
                costs[start], choices[start] = cost, (end, change and change / (shrink if change < 0 else stretch))
    pages, start = [], 0
    while start < count:
        end, share = choices[start]
        pages.append(
            [
                (place, piece.height + share * (piece.shrink if share < 0 else piece.stretch))
                for place, piece in enumerate(pieces[start:end], start)
            ]
        )
        start = end
    return costs[0] if pieces else 0, pages


def _after_gaps(pages: Sequence[Page], pieces: Sequence[Piece], height: float) -> list[int]:
    """The pieces that open a page after one with a gap at its foot."""
    used = [sum(pieces[place].space_before + tall for place, tall in page) for page in pages]
    return [page[0][0] for page, before in zip(pages[1:], used, strict=False) if before < (1 - _GAP) * height]


def lay_out(
    blocks: Sequence[Block], pieces: Sequence[Sequence[Piece]], height: float, *, margin: float = 0
) -> tuple[list[int], list[Page]]:
    """The order of the blocks, and the pages that their pieces fill in that order.

    `margin` is left free on a page with figures, for when the heights are only estimates.
    """

    def flat(order: Sequence[int]) -> list[Piece]:
        return [piece for block in order for piece in pieces[block]]

    order, tried = list(range(len(blocks))), set()
    cost, pages = _paginate(flat(order), height, margin)
    while True:
        owners = [place for place, block in enumerate(order) for _ in pieces[block]]
        moves = [
            place
            for place in (owners[piece] for piece in _after_gaps(pages, flat(order), height))
            if place + 1 < len(order)
            and isinstance(blocks[order[place]], Figure)
            and isinstance(blocks[order[place + 1]], Sheet | Paragraph)
            and (order[place], order[place + 1]) not in tried
        ]
        if not moves:
            return order, pages
        place = moves[0]
        tried.add((order[place], order[place + 1]))
        moved = [*order[:place], order[place + 1], order[place], *order[place + 2 :]]
        new_cost, new_pages = _paginate(flat(moved), height, margin)
        if new_cost + _MOVED_FIGURE < cost:
            order, cost, pages = moved, new_cost, new_pages
