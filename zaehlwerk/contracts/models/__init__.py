"""The models of `contracts`, one module for each subject."""

from zaehlwerk.contracts.models.contract import INTERVALS, Contract, ContractQuerySet, EndReason
from zaehlwerk.contracts.models.life import BonusClaim, Concern, ConcernKind, Event, TariffChange
from zaehlwerk.contracts.models.notes import Note
from zaehlwerk.contracts.models.order import Order, OrderKind
from zaehlwerk.contracts.models.parties import Capacity, Party, PartyRole

__all__ = [
    "INTERVALS",
    "BonusClaim",
    "Capacity",
    "Concern",
    "ConcernKind",
    "Contract",
    "ContractQuerySet",
    "EndReason",
    "Event",
    "Note",
    "Order",
    "OrderKind",
    "Party",
    "PartyRole",
    "TariffChange",
]
