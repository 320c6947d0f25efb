"""Lists whose actions reach into the workflows."""

from zaehlwerk.backoffice.admin import (
    clarifications,
    contracts,
    customers,
    mscons,
    nightly,
    orders,
    privacy,
    readings,
    state_numbers,
    users,
)

__all__ = [
    "clarifications",
    "contracts",
    "customers",
    "mscons",
    "nightly",
    "orders",
    "privacy",
    "readings",
    "state_numbers",
    "users",
]
