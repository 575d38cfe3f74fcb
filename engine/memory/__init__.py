"""Finding and comparing segments in a translation memory, whatever stores it."""
