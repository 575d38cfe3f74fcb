"""Asking a project's neural model while a revisor waits. It is the first help to be dropped."""

import threading
from collections.abc import Callable
from typing import TypeVar

from django.conf import settings
from django.db import connection

from translation.model_server.client import ModelUnavailable, RemoteModel
from translation.models import Target
from translation.services.resources.neural import neural_model_for

Answer = TypeVar("Answer")
# A web process has few threads, and the others must stay free for saving.
_waiting = threading.Lock()


def ask_model(target: Target, question: Callable[[RemoteModel], Answer]) -> Answer | None:
    """None if there is no model, or it is busy. Call it outside any transaction."""
    if not settings.NEURAL_HELP:
        return None
    model = neural_model_for(target.document.project, target.language, quick=True)
    if model is None or target.is_too_long or not _waiting.acquire(blocking=False):
        return None
    try:
        if not connection.in_atomic_block:
            connection.close()  # others may need it meanwhile; the next query opens another
        return question(model)
    except ModelUnavailable:
        return None
    finally:
        _waiting.release()
