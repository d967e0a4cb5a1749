"""Quick conversion of packed columns that hold nothing unusual. Each function gives None for any other column."""

import re
from collections.abc import Iterator

import numpy as np

from wcrt.arrays import Floats
from wcrt.tables.cells import END, unpack
from wcrt.tables.numbers import EXACT_DIGITS

_END = END.encode()
_ISO_TIMES = re.compile(r"(?:(?:[12]\d{3}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?)?\0)*+", re.ASCII)
_PIECE = 400_000  # characters converted in one call, so that other threads get their turn


def whole_numbers(packed: str) -> Floats | None:
    """Cells that are empty or all digits, perhaps after a minus sign."""
    if not packed.isascii() or (raw := packed.encode()).translate(None, b"0123456789-" + _END):
        return None
    characters = np.frombuffer(raw, np.uint8)
    ends = np.flatnonzero(characters == 0)
    widths = np.diff(ends, prepend=-1) - 1
    negative = None
    if b"-" in raw:
        negative = (characters[ends - widths] == ord("-")) & (widths > 1)
        if np.count_nonzero(negative) != raw.count(b"-"):
            return None
        widths -= negative
    widest = int(widths.max(initial=0))
    if widest > EXACT_DIGITS:
        return None
    digits = characters - np.uint8(ord("0"))
    values = digits[ends - 1].astype(np.float64)
    for place in range(1, widest):
        values += (digits[ends - 1 - place] * (widths > place)) * np.float64(10**place)
    values[widths == 0] = np.nan
    return values if negative is None else np.where(negative, -values, values)


def decimal_numbers(packed: str, mark: str) -> Floats | None:
    """Cells that are empty or numbers with this decimal mark and no thousands separator."""
    if not packed.isascii() or packed.encode().translate(None, b"0123456789-+eE " + mark.encode() + _END):
        return None
    try:
        values = np.concatenate([_floats(piece.replace(mark, ".")) for piece in pieces(packed)])
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def iso_times(packed: str) -> Floats | None:
    """Cells that are empty or written like 2024-12-31 14:30:00."""
    parts = []
    for piece in pieces(packed):
        if not _ISO_TIMES.fullmatch(piece):
            return None
        try:
            times = np.array(unpack(piece), dtype="datetime64[s]")
        except ValueError:
            return None
        parts.append(np.where(np.isnat(times), np.nan, times.astype(np.int64)))
    return np.concatenate(parts)


def blank_out(packed: str, word: str) -> str:
    """The column with the cells that are exactly `word` emptied."""
    # Twice, because neighbours share the END between them.
    return (END + packed).replace(END + word + END, END + END).replace(END + word + END, END + END)[1:]


def _floats(packed: str) -> Floats:
    gap, filled = END + END, END + "nan" + END
    line = (END + packed).replace(gap, filled).replace(gap, filled)[1:-1]
    return np.loadtxt([line.replace(END, ";")], delimiter=";", comments=None, ndmin=1)


def pieces(packed: str) -> Iterator[str]:
    """The column as a run of shorter packed columns."""
    start = 0
    while start < len(packed):
        stop = packed.find(END, start + _PIECE) + 1 or len(packed)
        yield packed[start:stop]
        start = stop
