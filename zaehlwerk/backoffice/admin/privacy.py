from django.contrib import admin

from zaehlwerk.core.clerks.admins import RecordAdmin
from zaehlwerk.workflows.models import Erasure


@admin.register(Erasure)
class ErasureAdmin(RecordAdmin):
    list_display = ("date", "customer", "user", "extent")
    list_select_related = ("customer", "user")
