"""The team's work with what lies outside a project: libraries, git, sign-on and the admin's own."""

import tempfile
from decimal import Decimal
from pathlib import Path

from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP
from allauth.socialaccount.models import SocialAccount
from django.test import override_settings

from tests.deciding import confirm
from tests.station import run_jobs, target_of
from tests.translation.engines.loopback import serving
from tests.translation.services.repositories.git_server import TOKEN, serving_git
from translation.backup import schedule
from translation.models import Target
from translation.models.question import SharedVariable
from translation.services.decisions import questions
from translation.services.files import documents, versions
from translation.services.managing import libraries, operations, projects, quality, rates
from translation.services.people import sign_on
from translation.services.repositories import connection, webhooks
from translation.services.resources import memory, memory_upkeep, termbase
from translation.services.revising import error_marks, review
from translation.services.system import metrics

APP_SECRET = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"


def share_a_library(project, admin):
    library = projects.create_project("Railway", "en", ["fr"], is_library=True)
    libraries.attach(project, library, "memory")
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("signs.tsv", "signs-again.tsv"):
            (path := Path(scratch, name)).write_text(
                "en\tfr\nMind the gap.\tAttention à la marche.\n"
            )
            memory_upkeep.import_units(memory.own_memory(library), [path], ["fr"])
    termbase.delete_concept(termbase.add_term(project, "porter", "fr", "porteur"), admin)


def review_and_pay(document, revisor, admin):
    rates.set_rate(document.project, "revision", Decimal("0.0425"), "fr", revisor)
    rates.set_rate(document.project, "review", Decimal("0.02"))
    operations.start_export(admin, document, "fr")
    error_marks.mark_error(target_of(document, "fr", 3), admin, "style", "minor")
    shared = SharedVariable.objects.filter(document=document).earliest("pk")
    questions.object_to(document, admin, f"{shared.target.segment_id}:{shared.name}", "varies")
    timetable = b"The gate is open.\n\nThe lift is closed.\n"
    notice = documents.add_document(document.project, "gates.txt", timetable, admin)
    run_jobs()
    for position, text in enumerate(["La porte est ouverte.", "L'ascenseur est fermé."], 1):
        confirm(notice, "fr", revisor, text, position)
    versions.add_version(notice, "gates.txt", b"The gate is open.\n", admin)
    quality.draw_sample(notice, "fr", 100)
    run_jobs()


def follow_a_repository(admin):
    """Returns the secrets. Nothing is left due, since both servers go."""
    project = projects.create_project("App", "en", ["fr"])
    with (
        tempfile.TemporaryDirectory() as scratch,
        serving_git(Path(scratch)) as git,
        serving() as to,
    ):
        git.commit({"locales/en.json": {"open": "Open"}, "locales/fr.json": {"open": "Ouvrir"}})
        to.respond = lambda asked: {}
        _, webhook_secret = webhooks.add_webhook(project, to.url)
        repository = connection.connect(project, admin, git.url, token=TOKEN, minutes=0)
        run_jobs()
        repository.refresh_from_db()
        connection.track(repository, {"locales/en.json": ""})
        run_jobs()
        target = confirm(project.documents.get(), "fr", admin, "Ouvre")
        review.approve(Target.objects.get(pk=target.pk), admin)
        webhooks.request_due_deliveries()
        run_jobs()
        repository.refresh_from_db()
        hook = connection.renew_secret(repository)
    return {"git token": TOKEN, "git hook": hook, "webhook": webhook_secret}


def guard_accounts(revisor):
    """Returns the secrets."""
    SocialAccount.objects.create(user=revisor, provider="sso", uid="a subject of the provider")
    TOTP.activate(revisor, APP_SECRET)
    sign_on.require_second_factor(False)
    return {"app": APP_SECRET, "recovery codes": RecoveryCodes.activate(revisor).get_unused_codes()}


def administer():
    schedule.change("weekly", 3, keep=4)
    schedule.request_backup()
    with override_settings(METRICS_TOKEN="the-token-of-a-scraper"):
        metrics.count_request("login", "GET", 200, 0.02)
    metrics.write()
