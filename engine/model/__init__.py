"""A trained model: its parts, its folder, and what it learns between trainings."""
