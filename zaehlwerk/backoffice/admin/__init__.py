"""Lists whose actions reach into the workflows."""

from zaehlwerk.backoffice.admin import (
    clarifications,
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
    "customers",
    "mscons",
    "nightly",
    "orders",
    "privacy",
    "readings",
    "state_numbers",
    "users",
]
