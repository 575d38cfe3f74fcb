from django.contrib.auth.models import AbstractUser


class User(AbstractUser):
    @property
    def is_admin(self) -> bool:
        return self.is_superuser

    def __str__(self) -> str:
        return self.get_full_name() or self.username
