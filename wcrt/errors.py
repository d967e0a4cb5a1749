"""The errors that users are meant to read."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause; `field` names the input at fault, if one is."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(f"{field}: {message}" if field else message)
        self.reason = message
        self.field = field
