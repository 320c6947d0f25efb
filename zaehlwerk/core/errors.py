class Refusal(Exception):  # noqa: N818
    """Something that was asked for cannot be done. The message tells the user why, in German."""


class Obstacle(Exception):  # noqa: N818
    """One contract cannot go on until someone looks at it; it becomes a Klärfall."""

    def __init__(self, reason: str, text: str) -> None:
        super().__init__(text)
        self.reason = reason
        self.text = text
