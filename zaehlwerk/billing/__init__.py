"""Bills, their corrections, and Abschlagspläne."""
