"""What every package uses: periods, rounding, Werktage, tables and the supplier."""
