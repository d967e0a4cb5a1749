"""The errors that users are meant to read."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be used.

    Attributes
    ----------
    reason
        The cause, as a sentence.
    field
        The name of the input at fault, if one is.

    Examples
    --------
    >>> import wcrt
    >>> try:
    ...     wcrt.solve("correlation", n=50, r=1.2, effect2=0)
    ... except wcrt.InputError as error:
    ...     error.field
    'r'
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(f"{field}: {message}" if field else message)
        self.reason = message
        self.field = field


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Any `InputError` inside is laid to this input."""
    try:
        yield
    except InputError as error:
        raise InputError(error.reason, field) from None
