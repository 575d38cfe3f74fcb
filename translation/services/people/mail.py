"""Plain-text mail by SMTP, where that is set up."""

import logging

from django.conf import settings
from django.core.mail import send_mail

log = logging.getLogger(__name__)


def can_send() -> bool:
    """Whether both a mail server and the public address are set.

    Links in mail need the configured address: a request's Host header may be forged.
    """
    return bool(settings.EMAIL_HOST and settings.PUBLIC_URL)


def send(address: str, subject: str, body: str) -> bool:
    """Sends a mail, and returns whether the mail server took it."""
    if not (address and can_send()):
        return False
    try:
        send_mail(" ".join(subject.split()), body, None, [address])
    except (OSError, ValueError) as error:
        log.warning("Mail could not be sent: %s", error)
        return False
    return True
