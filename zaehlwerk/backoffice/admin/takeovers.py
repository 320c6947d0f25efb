from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from zaehlwerk.core.clerks.admins import RecordAdmin
from zaehlwerk.takeovers.models import ColumnName, TariffCode


class _MappingAdmin(RecordAdmin):
    """A mapping is made from a file, under „Dateien laden“. Here it can be read and deleted."""

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("takeovers.add_columnname")


@admin.register(ColumnName)
class ColumnNameAdmin(_MappingAdmin):
    list_display = ("theirs", "ours", "table")
    list_filter = ("table",)


@admin.register(TariffCode)
class TariffCodeAdmin(_MappingAdmin):
    list_display = ("theirs", "tariff")
    list_select_related = ("tariff",)
