"""What the supplier words itself."""

from django.db import models
from django.db.models import prefetch_related_objects

from zaehlwerk.core.fields import LineField
from zaehlwerk.core.models import MasterData, Supplier
from zaehlwerk.documents.models.letters import LetterKind

MOST_OWN_CHARACTERS = 500


class LetterWording(MasterData):
    """The supplier's own words before and after the fixed text of one kind of letter."""

    supplier = models.ForeignKey(Supplier, models.CASCADE, default=1, editable=False, related_name="wordings")
    kind = models.CharField("Art", max_length=30, choices=LetterKind.choices, unique=True)
    opening = models.CharField("Einleitung", max_length=MOST_OWN_CHARACTERS, blank=True)
    closing = models.CharField("Schlusswort", max_length=MOST_OWN_CHARACTERS, blank=True)

    class Meta:
        verbose_name = "Brieftext"
        verbose_name_plural = "Brieftexte"

    def __str__(self) -> str:
        return str(self.get_kind_display())

    @staticmethod
    def of(kind: LetterKind, supplier: Supplier) -> "LetterWording | None":
        """Returns the words for a kind. They are fetched once for each `supplier` object."""
        prefetch_related_objects([supplier], "wordings")
        return next((each for each in supplier.wordings.all() if each.kind == kind), None)


class TextBlock(MasterData):
    """A passage that clerks put into a free letter."""

    title = LineField("Bezeichnung", max_length=100, unique=True)
    text = models.TextField("Text", max_length=5000)

    class Meta:
        verbose_name = "Textbaustein"
        verbose_name_plural = "Textbausteine"
        ordering = ["title"]

    def __str__(self) -> str:
        return self.title
