"""The Django project: storage, services, jobs, file formats and commands."""
