"""The models of `selfservice`, one module for each subject."""

from zaehlwerk.selfservice.models.cache import CacheEntry
from zaehlwerk.selfservice.models.declarations import Declaration, DeclarationKind
from zaehlwerk.selfservice.models.logins import Access, Invitation, Login
from zaehlwerk.selfservice.models.readings import ReportedReading

__all__ = ["Access", "CacheEntry", "Declaration", "DeclarationKind", "Invitation", "Login", "ReportedReading"]
