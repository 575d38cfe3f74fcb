"""The sources of translations. Each adds edges to the same chart."""
