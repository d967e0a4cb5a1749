"""How long work reports its progress and is cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called now and then with the share done, from 0 to 1. It raises `Cancelled` to stop the work."""


class Cancelled(Exception):
    """The user stopped the work."""


def unwatched(share: float) -> None:
    """The `Progress` for work that nobody is watching."""


def part_of(progress: Progress, start: float, stop: float) -> Progress:
    """The `Progress` for one stage of a longer job."""
    return lambda share: progress(start + (stop - start) * min(share, 1.0))
