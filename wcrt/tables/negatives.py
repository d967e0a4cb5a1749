"""Negative amounts as accounts write them: (1,234.50), or 1,234.50- with the sign behind."""

import re
from collections.abc import Iterable, Sequence

from wcrt.text.numbers import Number, read_number

# Without its two decimals, a dash behind is no sign: 50.- is a round price, and 5- may mean five or fewer.
_NEGATIVE = re.compile(r"(?P<unit>[$€£¥₹] *)?\((?P<inside>[^()]{1,40})\)|(?P<before>[^-−]{1,40}[.,]\d\d)[-−]")


def _signed(cell: str) -> str | None:
    if not cell.endswith((")", "-", "−")) or not (match := _NEGATIVE.fullmatch(cell)):
        return None
    signed = f"-{(match['unit'] or '').strip()}{(match['inside'] or match['before']).strip()}"
    return signed if read_number(signed) else None


def _has_amounts(numbers: Iterable[Number | None]) -> bool:
    return any(each and (each.mark or each.unit or each.grouped) for each in numbers)


def with_minus_signs(cells: Sequence[str]) -> dict[int, str]:
    """The cells to write again, by place. There are none unless the column holds amounts, and no other negatives.

    Among whole numbers, (3) may be a doubtful rating.
    """
    signed = {place: text for place, cell in enumerate(cells) if (text := _signed(cell))}
    others = [number for cell in cells if (number := read_number(cell))] if signed else []
    is_accounts = _has_amounts(others) and _has_amounts(map(read_number, signed.values()))
    return signed if is_accounts and min(number.value for number in others) >= 0 else {}
