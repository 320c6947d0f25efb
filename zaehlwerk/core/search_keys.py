"""Text as a search compares it: Müller, Mueller and MULLER are one, and spacing does not count."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from django.db import models
from django.db.models import Q
from text_unidecode import unidecode

if TYPE_CHECKING:
    _Text = models.TextField[str, str]
else:
    _Text = models.TextField

MOST_WORDS = 12
# Up to this length, a number is a house number rather than a piece of a longer one.
_HOUSE_NUMBER = re.compile(r"\d{1,3}[a-z]?")


def fold(text: str) -> str:
    plain = re.sub(r"[^a-z0-9]", "", unidecode(text).lower())
    return re.sub(r"([aou])e+", r"\1", plain).replace("strasse", "str")


def needles(query: str) -> list[str]:
    """Returns what a search key must contain for each word of the query."""
    words = re.split(r"[\s,;]+", re.sub(r"(?<=\d) (?=[A-Za-z]\b)", "", query))
    folded = list(dict.fromkeys(filter(None, map(fold, words))))[:MOST_WORDS]
    return [f" {word} " if _HOUSE_NUMBER.fullmatch(word) and folded[1:] else word for word in folded]


def every_word_in(lookups: Sequence[str], words: Sequence[str]) -> Q:
    return Q(*(Q(*((lookup, word) for lookup in lookups), _connector=Q.OR) for word in words))


class SearchKey(_Text):
    """The folded text of other fields. Every insert and `save` keeps it; an `update` must set it."""

    def __init__(self, *sources: str, **options: Any) -> None:
        self.sources = sources
        super().__init__(**{"editable": False, "default": "", **options})

    def deconstruct(self) -> Any:
        name, path, _, options = super().deconstruct()
        return name, path, self.sources, options

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        key = f" {' '.join(fold(getattr(model_instance, name)) for name in self.sources)} "
        setattr(model_instance, self.attname, key)
        return key
