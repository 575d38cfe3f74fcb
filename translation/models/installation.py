from django.db import models


class Installation(models.Model):
    """The one row by which a process knows the storage and the key that go with this database."""

    storage_mark = models.TextField(help_text="What the stored file `installation` holds")
    key_digest = models.TextField()

    def __str__(self) -> str:
        return self.storage_mark


class SignOnPolicy(models.Model):
    """What admins have settled for every account. There is one row, or none."""

    requires_second_factor = models.BooleanField(default=False)

    def __str__(self) -> str:
        return "Sign-on policy"
