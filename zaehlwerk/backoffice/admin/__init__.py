"""Lists whose actions reach into the workflows."""

from zaehlwerk.backoffice.admin import nightly, orders, privacy

__all__ = ["nightly", "orders", "privacy"]
