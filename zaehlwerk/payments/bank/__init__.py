"""From a statement's bookings to entries on the accounts."""
