"""Lists whose actions reach into the workflows."""

from zaehlwerk.backoffice.admin import clarifications, mscons, nightly, orders, privacy, users

__all__ = ["clarifications", "mscons", "nightly", "orders", "privacy", "users"]
