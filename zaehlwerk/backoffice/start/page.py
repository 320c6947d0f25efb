from typing import Any

from django.http import HttpRequest
from django.utils import timezone

from zaehlwerk.backoffice.start import figures, setup, unsent_mail, work_lists
from zaehlwerk.backoffice.start.warnings import warnings
from zaehlwerk.contracts.models import Contract
from zaehlwerk.workflows.models import Run


def context(request: HttpRequest, given: dict[str, Any]) -> dict[str, Any]:
    today, user = timezone.localdate(), request.user
    run = Run.objects.first()
    if run is None and user.has_perm("core.change_supplier"):
        given |= {"steps": setup.steps(), "is_empty": not Contract.objects.exists()}
    may_see_cases = user.has_perm("clarifications.view_clarification")
    return given | {
        "is_start": True,
        "alarms": list(unsent_mail.alarms(today)) if user.has_perm("documents.view_document") else [],
        "warnings": list(warnings(today)) if user.has_perm("tariffs.view_tariff") else [],
        "work_lists": work_lists.counted(user, today),
        "run": run if user.has_perm("workflows.view_run") else None,
        "run_is_missing": run and run.date < today,
        "clarifications": figures.clarifications(today) if may_see_cases else None,
        "charts": [draw(today) for permission, draw in figures.CHARTS if user.has_perm(permission)],
    }
