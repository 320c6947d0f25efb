"""Adds to `zaehlwerk check --deploy` what lawful bills and letters still lack."""

from typing import Any

from django.core import checks
from django.db import DatabaseError
from django.utils import timezone

from zaehlwerk.backoffice.management.base import require_database
from zaehlwerk.core.errors import Refusal
from zaehlwerk.operations.readiness import requirements


def check_readiness(**options: Any) -> list[checks.CheckMessage]:
    try:
        require_database()
    except (Refusal, DatabaseError):
        # The settings are checked before there is a database.
        return []
    return [
        checks.Warning(
            f"{each.subject}: {each.lack}",
            hint="Im Betrieb warten Rechnungen darauf." if each.holds_bills else None,
            id="zaehlwerk.W001" if each.holds_bills else "zaehlwerk.W002",
        )
        for each in requirements(timezone.localdate())
        if each.lack
    ]
