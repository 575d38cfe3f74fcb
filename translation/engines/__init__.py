"""Outside engines, one module each behind `interface.Engine`. Plain Python: no database."""
