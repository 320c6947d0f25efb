"""Bills to businesses as structured data (EN 16931), made from a letter's frozen content alone."""
