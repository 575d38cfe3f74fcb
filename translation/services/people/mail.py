"""Plain-text mail by SMTP, where that is set up."""

import logging
from email.utils import make_msgid
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage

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
    headers = {
        "Auto-Submitted": "auto-generated",  # RFC 3834: no out-of-office reply
        "Message-ID": make_msgid(domain=urlsplit(settings.PUBLIC_URL).hostname),  # not this host
    }
    try:
        EmailMessage(" ".join(subject.split()), body, to=[address], headers=headers).send()
    except (OSError, ValueError) as error:
        log.warning("Mail could not be sent: %s", error)
        return False
    return True
