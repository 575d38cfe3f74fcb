"""What revisors and reviewers do in the workbench."""
