"""From a forest of proposals to a chart that is scored for fluency and small enough to store."""
