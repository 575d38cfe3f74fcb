"""What every other service stands on: jobs, workers and stored files."""
