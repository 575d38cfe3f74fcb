"""Everything that changes stored data. Pages, routes, tasks and commands all call these."""
