from collections.abc import Mapping


class Refusal(Exception):  # noqa: N818
    """Something that was asked for cannot be done. The message tells the user why, in German."""


class Obstacle(Exception):  # noqa: N818
    """One contract cannot go on until someone looks at it; it becomes a Klärfall."""

    def __init__(self, reason: str, text: str, figures: Mapping[str, str] | None = None) -> None:
        """Takes as `figures` what a clerk agrees to by releasing the Klärfall."""
        super().__init__(text)
        self.reason = reason
        self.text = text
        self.figures = dict(figures or {})
