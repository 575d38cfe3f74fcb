"""Django's sessions and password logins, with the two queries of every request prepared."""

from datetime import datetime

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from translation.models import User
from translation.prepared import first, prepared_objects


class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> Session | None:
        session = first(_sessions(self.session_key, timezone.now()))
        if session is None:
            self._session_key = None
        return session


class Backend(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        return first(_active_users(user_id))


@prepared_objects()
def _sessions(key: str | None, now: datetime) -> QuerySet[Session]:
    return Session.objects.filter(session_key=key, expire_date__gt=now)


@prepared_objects()
def _active_users(pk: int) -> QuerySet[User]:
    return User.objects.filter(pk=pk, is_active=True)
