"""Negative amounts as accounts write them: (1,234.50), or 1,234.50- with the sign behind."""

import re
from collections.abc import Sequence

from wcrt.text.numbers import read_number

_NEGATIVE = re.compile(r"(?P<unit>[$€£¥₹] *)?\((?P<inside>[^()]{1,40})\)|(?P<before>[^-−]{1,40})[-−]")


def _signed(cell: str) -> str | None:
    if not (match := _NEGATIVE.fullmatch(cell)):
        return None
    signed = f"-{(match['unit'] or '').strip()}{(match['inside'] or match['before']).strip()}"
    return signed if read_number(signed) else None


def with_minus_signs(cells: Sequence[str]) -> dict[int, str]:
    """The cells to write again, by place. There are none unless the column holds amounts, and no other negatives.

    Among whole numbers, (3) may be a doubtful rating, and 5- may mean five or fewer.
    """
    signed = {
        place: text for place, cell in enumerate(cells) if cell.endswith((")", "-", "−")) and (text := _signed(cell))
    }
    others = [number for cell in cells if (number := read_number(cell))] if signed else []
    if not others or any(number.value < 0 for number in others):
        return {}
    is_amount = (
        number.mark or number.unit or number.grouped for text in signed.values() if (number := read_number(text))
    )
    return signed if any(is_amount) else {}
