"""Tables as documents: CSV, TSV and XLSX."""
