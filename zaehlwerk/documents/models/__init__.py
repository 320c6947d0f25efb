"""The models of `documents`, one module for each subject."""

from zaehlwerk.documents.models.filed import FiledDocument
from zaehlwerk.documents.models.letters import (
    Channel,
    Document,
    DocumentQuerySet,
    LetterKind,
    MailAttempt,
    PrintBatch,
    PrintFile,
    QueuedMail,
    QuickEncoder,
    Visibility,
)
from zaehlwerk.documents.models.wording import LetterWording, TextBlock

__all__ = [
    "Channel",
    "Document",
    "DocumentQuerySet",
    "FiledDocument",
    "LetterKind",
    "LetterWording",
    "MailAttempt",
    "PrintBatch",
    "PrintFile",
    "QueuedMail",
    "QuickEncoder",
    "TextBlock",
    "Visibility",
]
