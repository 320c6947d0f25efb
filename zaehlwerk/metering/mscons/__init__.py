"""Reading MSCONS, the EDIFACT message in which grid and metering operators send their values."""
