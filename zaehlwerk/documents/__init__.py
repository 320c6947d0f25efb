"""Letters: their content, PDFs, e-invoices, archive and dispatch."""
