"""The commands of `zaehlwerk`, and what they share."""
