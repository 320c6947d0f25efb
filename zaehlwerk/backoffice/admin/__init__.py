"""Lists whose actions reach into the workflows."""

from zaehlwerk.backoffice.admin import clarifications, nightly, orders, privacy, users

__all__ = ["clarifications", "nightly", "orders", "privacy", "users"]
