"""Shows how a kind of letter looks with the supplier's own words, before they are saved."""

from datetime import date

from zaehlwerk.core.models import Supplier
from zaehlwerk.documents import letters
from zaehlwerk.documents.archive import as_html
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.documents.pdf import to_pdfs

_FIXED_TEXT = (
    "hier steht der feste Wortlaut. Ein Schreiben dieser Art, das als Muster dienen kann, gibt es noch nicht."
)


def sample_pdf(kind: LetterKind, opening: str, closing: str, today: date) -> bytes:
    """Lays out the latest letter of the kind for an invented addressee, or else a bare frame."""
    stored = Document.objects.without_secrets().filter(kind=kind).exclude(content__has_key="erased")
    sample = stored.order_by("pk").last() or Document(
        kind=LetterKind.MESSAGE, title=kind.label, date=today, content={"text": _FIXED_TEXT}
    )
    sample.title = f"Muster: {sample.title}"
    sample.content |= {
        "supplier": letters.letterhead(Supplier.current()),
        "recipient": ["Frau", "Erika Mustermann", "Musterweg 1", "12345 Musterstadt"],
        "greeting": "Guten Tag Frau Mustermann",
        "parties": "",
        "own_words": {"opening": opening, "closing": closing},
    }
    [pdf] = to_pdfs([as_html(sample)])
    return pdf
