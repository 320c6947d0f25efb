"""CSV and XLSX tables, read as German offices save them."""
