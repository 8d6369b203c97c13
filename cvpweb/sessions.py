"""Django's sessions in the database, read with a kept query."""

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from cvpweb.kept_queries import KeptQuery

_live = KeptQuery(lambda key, now: Session.objects.filter(session_key=key, expire_date__gt=now))


class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> Session | None:
        session = _live.first(self.session_key, timezone.now())
        if session is None:
            self._session_key = None  # A key that we never gave out must not be taken over.
        return session
