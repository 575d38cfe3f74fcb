"""Telling other systems that a language is complete, signed as standardwebhooks.com specifies."""

import json
import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from engine.errors import InputError
from translation.engines.addresses import parse_address
from translation.engines.transport import request
from translation.git.signatures import new_secret, standard_signature
from translation.models import Job, Project, State, Target
from translation.models.repository import Delivery, Webhook
from translation.services.system import jobs, locks
from translation.services.system.job_arguments import SendWebhooks
from translation.services.system.locks import Lock
from translation.services.system.secrets import sealed, unsealed

EVENT = "language.completed"
PAUSES = [timedelta(minutes=each) for each in (1, 5, 30, 120, 600)]  # before each further attempt
KEPT_FOR = timedelta(days=30)
_SECONDS = 15


def add_webhook(project: Project, address: str) -> tuple[Webhook, str]:
    """Returns it with its secret, which is never shown again."""
    parse_address(address)
    secret = new_secret()
    complete = complete_languages(project)
    return project.webhooks.create(
        address=address, encrypted_secret=sealed(secret), complete=complete
    ), secret


def remove_webhook(webhook: Webhook) -> None:
    webhook.delete()


def complete_languages(project: Project) -> list[str]:
    """Those in which every segment of the documents in hand is approved."""
    targets = Target.objects.filter(document__project=project, document__archived_at=None)
    left = targets.filter(state__in=[state for state in State if state != State.APPROVED])
    return sorted(
        language
        for language in project.target_languages
        if not left.filter(language=language).exists()
        and targets.filter(language=language).exists()
    )


def request_due_deliveries() -> None:
    """Notes each language that has become complete, and queues what is to be sent."""
    now = timezone.now()
    for project in Project.objects.filter(pk__in=Webhook.objects.values("project")):
        complete = complete_languages(project)
        with transaction.atomic():
            for webhook in project.webhooks.exclude(complete=complete).select_for_update():
                for language in sorted(set(complete) - set(webhook.complete)):
                    _note(webhook, language)
                webhook.complete = complete
                webhook.save(update_fields=["complete"])
        deliveries = Delivery.objects.filter(webhook__project=project)
        deliveries.filter(created_at__lt=now - KEPT_FOR).delete()
        if deliveries.filter(due_at__lte=timezone.now()).exists():
            jobs.enqueue(project, SendWebhooks())


def run_deliveries(job: Job) -> None:
    with locks.if_free(Lock.WEBHOOKS, job.project_id) as is_free:
        due = Delivery.objects.filter(webhook__project=job.project, due_at__lte=timezone.now())
        for delivery in due.select_related("webhook").order_by("pk") if is_free else ():
            is_delivered, outcome = _send(delivery)
            now, pauses = timezone.now(), PAUSES[len(delivery.attempts) :]
            Delivery.objects.filter(pk=delivery.pk).update(
                attempts=[*delivery.attempts, [now.isoformat(timespec="seconds"), outcome]],
                is_delivered=is_delivered,
                due_at=now + pauses[0] if pauses and not is_delivered else None,
            )


def _note(webhook: Webhook, language: str) -> None:
    now, project = timezone.now(), webhook.project
    data = {"project": project.pk, "name": project.name, "language": language}
    payload = {"type": EVENT, "timestamp": now.isoformat(), "data": data}
    webhook.deliveries.create(
        message_id=f"msg_{secrets.token_hex(12)}", payload=payload, due_at=now
    )


def _send(delivery: Delivery) -> tuple[bool, str]:
    body, timestamp = json.dumps(delivery.payload).encode(), int(timezone.now().timestamp())
    try:
        secret = unsealed(delivery.webhook.encrypted_secret)
        headers = {
            "Content-Type": "application/json",
            "webhook-id": delivery.message_id,
            "webhook-timestamp": str(timestamp),
            "webhook-signature": standard_signature(secret, delivery.message_id, timestamp, body),
        }
        with request(delivery.webhook.address, _SECONDS, body, headers) as response:
            return 200 <= response.status < 300, f"Status {response.status}"
    except InputError as error:
        return False, str(error)
