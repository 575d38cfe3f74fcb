from django.utils import timezone

from tests.station import run_jobs
from tests.translation.engines.conftest import server  # noqa: F401
from tests.translation.engines.loopback import Answer
from tests.translation.services.drafts.steps import drafted
from translation.models import State
from translation.models.repository import Delivery
from translation.services.repositories import webhooks


def go_round():
    Delivery.objects.exclude(due_at=None).update(due_at=timezone.now())
    webhooks.request_due_deliveries()
    run_jobs()


def test_a_complete_language_is_told_once_and_a_failure_is_tried_again(server, bare_project, admin):  # noqa: F811
    server.script, server.respond = [Answer(status=500)], lambda asked: Answer(status=204)
    document = drafted(bare_project, admin, "Hello.")
    webhooks.add_webhook(bare_project, server.url)
    go_round()
    assert not server.asked

    document.targets.filter(language="fr").update(state=State.APPROVED)
    for _ in range(3):
        go_round()
    first, second = server.asked
    assert first.headers["webhook-id"] == second.headers["webhook-id"]
    assert (second.json["type"], second.json["data"]["language"]) == ("language.completed", "fr")
    assert [outcome for _, outcome in Delivery.objects.get().attempts] == [
        "Status 500",
        "Status 204",
    ]


def test_a_receiver_that_never_answers_well_is_given_up(server, bare_project, admin):  # noqa: F811
    webhooks.add_webhook(bare_project, server.url)
    drafted(bare_project, admin, "Hello.").targets.filter(language="de").update(
        state=State.APPROVED
    )
    for _ in range(8):
        go_round()
    delivery = Delivery.objects.get()
    assert (len(server.asked), delivery.due_at, delivery.is_delivered) == (6, None, False)
