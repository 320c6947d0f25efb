"""Lists whose actions reach into the workflows."""

from zaehlwerk.backoffice.admin import clarifications, mscons, nightly, orders, privacy, state_numbers, users

__all__ = ["clarifications", "mscons", "nightly", "orders", "privacy", "state_numbers", "users"]
