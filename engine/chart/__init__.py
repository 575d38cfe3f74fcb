"""The packed chart: an AND/OR graph of translations whose edges carry contexts."""
