"""Projects as a manager sees them: plans, progress and reports."""
