from django.contrib.auth.models import AbstractUser
from django.db import models


class Mailing(models.TextChoices):
    AT_ONCE = "at_once", "At once"
    DIGEST = "digest", "In one mail each morning"
    NEVER = "never", "Never"


class User(AbstractUser):
    mailing = models.CharField(
        max_length=20, choices=Mailing, default=Mailing.AT_ONCE, db_default=Mailing.AT_ONCE
    )
    typed_own_email = models.BooleanField(
        default=False, db_default=False, help_text="No admin or invitation vouches for the address"
    )

    @property
    def is_admin(self) -> bool:
        return self.is_superuser

    def __str__(self) -> str:
        return self.get_full_name() or self.username


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, help_text="The token itself is not kept")
    created_at = models.DateTimeField(auto_now_add=True)
    used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class Attempt(models.Model):
    """A recent try at something that must not be repeated without end, such as logging in."""

    account = models.CharField(max_length=64, db_index=True, help_text="A digest of what was typed")
    address = models.TextField(db_index=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Attempt from {self.address}"
