"""OpenDocument: text, presentations and spreadsheets."""
