from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from html import unescape
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.contrib.admin.utils import label_for_field, lookup_field
from django.db import models
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, strip_tags
from django.utils.safestring import SafeString
from djmoney.money import Money
from simple_history.admin import SimpleHistoryAdmin
from unfold.admin import ModelAdmin, TabularInline
from unfold.widgets import UnfoldAdminTextInputWidget

from zaehlwerk.core import german
from zaehlwerk.core.clerks.downloads import workbook_response
from zaehlwerk.core.clerks.history_values import GermanValues
from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.form_fields import GermanDateField, GermanDecimalField, GermanIntegerField
from zaehlwerk.core.search_keys import every_word_in, needles
from zaehlwerk.core.tables.sheets import MAX_ROWS

FEW_HITS = 10_000
FORM_FIELDS: dict[Any, Any] = {
    models.DecimalField: {"form_class": GermanDecimalField, "widget": UnfoldAdminTextInputWidget},
    models.IntegerField: {"form_class": GermanIntegerField, "widget": UnfoldAdminTextInputWidget},
    models.BigIntegerField: {"form_class": GermanIntegerField, "widget": UnfoldAdminTextInputWidget},
    models.DateField: {"form_class": GermanDateField},
    models.URLField: {"assume_scheme": "https"},
    EuroField: {"widget": UnfoldAdminTextInputWidget},
}


def link(url: str, text: object) -> SafeString:
    return format_html('<a class="zw-link" href="{}">{}</a>', url, text)


def list_url(model: type[models.Model], **query: Any) -> str:
    url = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
    return f"{url}?{urlencode(query)}" if query else url


@admin.display(description="Vertragskonto", ordering="contract__number")
def account(row: Any) -> SafeString | None:
    """Shows a list column that leads to the account of a row's contract."""
    if row.contract_id is None:
        return None
    return link(reverse("backoffice:account", args=[row.contract_id]), row.contract.number)


def figure(name: str, label: str) -> Any:
    """Returns a list column that shows a decimal without the zeros that pad it in the database."""

    def show(row: Any) -> Decimal | None:
        value = getattr(row, name)
        return None if value is None else Decimal(f"{value.normalize():f}")

    show.__name__ = name
    return admin.display(description=label, ordering=name)(show)


class ListAdmin(ModelAdmin):
    formfield_overrides = FORM_FIELDS
    actions: list[str] = ["export"]
    list_per_page = 50
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    empty_value_display = "–"

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        found, has_duplicates = self.search(request, queryset, search_term)
        if not search_term:
            return found, has_duplicates
        # A search reads the whole table, and a list would repeat it to count, to page and to offer dates.
        ids = list(found.order_by().values_list("pk", flat=True)[: FEW_HITS + 1])
        return (queryset.filter(pk__among=ids), False) if len(ids) <= FEW_HITS else (found, has_duplicates)

    def search(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return super().get_search_results(request, queryset, search_term)

    @admin.action(description="Als Excel-Tabelle speichern", permissions=["view"])
    def export(self, request: HttpRequest, queryset: models.QuerySet[Any]) -> HttpResponseBase | None:
        if queryset.count() > MAX_ROWS:
            messages.error(request, f"Eine Tabelle fasst {german.number(MAX_ROWS)} Zeilen. Bitte filtern.")
            return None
        columns = self.get_list_display(request)
        headers = [str(label_for_field(name, self.model, self)) for name in columns]
        rows = (list(self._cells(row, columns)) for row in queryset.iterator(1000))
        return workbook_response(str(self.opts.verbose_name_plural), headers, rows)

    def _cells(self, row: models.Model, columns: list[Any]) -> Iterator[Any]:
        for name in columns:
            field, _, value = lookup_field(name, row, self)
            if isinstance(field, models.Field) and field.choices:
                yield dict(field.flatchoices).get(value, value)
            elif isinstance(value, datetime):
                yield timezone.make_naive(value)
            elif isinstance(value, SafeString):
                yield unescape(strip_tags(value))
            else:
                yield (
                    value if value is None or isinstance(value, Money | Decimal | int | date) else str(value)
                )


class MasterDataAdmin(SimpleHistoryAdmin, ListAdmin):
    warn_unsaved_form = True

    def get_historical_record_context_helper(self, request: HttpRequest, historical_record: Any) -> Any:
        return GermanValues(self.model, historical_record)

    def set_history_delta_changes(self, request: HttpRequest, historical_records: Any, **kwargs: Any) -> None:
        super().set_history_delta_changes(request, historical_records, **kwargs)
        for record in historical_records:
            record.history_change_reason = record.history_change_reason or "–"

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        # Deleting in bulk would pass by each row's own rules.
        return {
            name: each for name, each in super().get_actions(request).items() if name != "delete_selected"
        }


class FoldedSearch:
    """For lists whose `search_fields` are search keys."""

    search_fields: tuple[str, ...] = ("search_key",)

    def search(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        keys = [f"{field}__contains" for field in self.search_fields]
        return queryset.filter(every_word_in(keys, needles(search_term))), False


class SingleRowAdmin(MasterDataAdmin):
    """For settings: the list leads straight to the one row."""

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponseBase:
        route = f"admin:{self.opts.app_label}_{self.opts.model_name}"
        return redirect(f"{route}_change", 1) if self.model.objects.exists() else redirect(f"{route}_add")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return bool(super().has_add_permission(request)) and not self.model.objects.exists()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class ReadOnly:
    """For records that only the product's workflows write."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class RecordAdmin(ReadOnly, ListAdmin):
    pass


class _InlineForm(ModelForm[Any]):
    fixed_once_saved: tuple[str, ...] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.fixed_once_saved:
            if name in self.fields and self.instance.pk and getattr(self.instance, name):
                self.fields[name].disabled = True


class Inline(TabularInline):
    form = _InlineForm
    formfield_overrides = FORM_FIELDS
    extra = 0
    hide_title = True
    fixed_once_saved: tuple[str, ...] = ()
    """Fields that a stored row keeps once they are filled in."""

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        formset.form.fixed_once_saved = self.fixed_once_saved
        return formset


class RecordInline(ReadOnly, Inline):
    pass
