"""The models of `billing`, one module for each subject."""

from zaehlwerk.billing.models.announcements import AnnouncedAmount, AnnouncedKind
from zaehlwerk.billing.models.bills import Bill, InstallmentPlan, ReadingRequest, Takeover
from zaehlwerk.billing.models.corrections import Correction, CorrectionItem, ItemState, ReadingWatch

__all__ = [
    "AnnouncedAmount",
    "AnnouncedKind",
    "Bill",
    "Correction",
    "CorrectionItem",
    "InstallmentPlan",
    "ItemState",
    "ReadingRequest",
    "ReadingWatch",
    "Takeover",
]
