"""XLIFF 1.x, with the dialects of Trados and memoQ, and XLIFF 2.x."""
