from typing import Any

from django.contrib import admin
from django.db.models import Count, Q, QuerySet, Sum
from django.db.models.fields.json import KT
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from zaehlwerk.core.clerks.admins import MasterDataAdmin, RecordAdmin, RecordInline, account, link
from zaehlwerk.documents.models import Document, PrintBatch, PrintFile, TextBlock


@admin.register(Document)
class DocumentAdmin(RecordAdmin):
    list_display = ("title", account, "date", "channel", "sent_on", "pdf")
    list_filter = ("kind", "channel", ("sent_on", admin.EmptyFieldListFilter))
    search_fields = ("title", "contract__number")
    fields = (
        "title",
        account,
        "kind",
        "date",
        "pdf",
        "sha256",
        "channel",
        "sent_to",
        "sent_on",
        "received_on",
    )
    readonly_fields = (account, "pdf")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Document]:
        documents = Document.objects.select_related("contract").defer("content")
        return documents.annotate(buyer=KT("content__buyer__name"))

    @admin.display(description="Datei")
    def pdf(self, document: Any) -> str:
        url = reverse("backoffice:document", args=[document.pk])
        if not document.buyer:
            return link(url, "PDF")
        return format_html("{} · {}", link(url, "PDF"), link(f"{url}?format=xml", "XML"))


class PrintFileInline(RecordInline):
    model = PrintFile
    fields = readonly_fields = ("pdf", "letters", "sheets", "downloaded_at")

    @admin.display(description="Datei")
    def pdf(self, part: PrintFile) -> str:
        return link(reverse("backoffice:print_file", args=[part.pk]), "Zum beidseitigen Druck abrufen")


class UnfetchedFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("offen", "Nicht abgerufen")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(waiting__gt=0) if self.value() else queryset


@admin.register(PrintBatch)
class PrintBatchAdmin(RecordAdmin):
    list_display = ("date", "letters", "printed")
    list_filter = (UnfetchedFilter,)
    inlines = [PrintFileInline]

    def get_queryset(self, request: HttpRequest) -> QuerySet[PrintBatch]:
        waiting = Count("files", filter=Q(files__downloaded_at=None))
        return PrintBatch.objects.annotate(letter_count=Sum("files__letters"), waiting=waiting).order_by(
            "-date"
        )

    @admin.display(description="Briefe")
    def letters(self, batch: Any) -> Any:
        return batch.letter_count

    @admin.display(description="Abgerufen", boolean=True)
    def printed(self, batch: Any) -> bool:
        return not batch.waiting


@admin.register(TextBlock)
class TextBlockAdmin(MasterDataAdmin):
    list_display = search_fields = ("title", "text")
