"""A small team's work, made through the services, which leaves a row in every table."""

import tempfile
from datetime import date
from pathlib import Path

from django.core.files.base import ContentFile

from tests.deciding import ADDRESS, LEAFLET, TICKET, WINDOW, add_leaflet, answer, confirm
from tests.engine.neural.marian import save_marian
from tests.releases import services, tuning
from tests.station import client_of, pick, run_jobs, target_of
from tests.translation.engines.loopback import as_deepl, serving
from translation.demo.seed import DATA
from translation.formats.corpora import read_corpus
from translation.formats.termbases import read_termbase
from translation.models import Role
from translation.models.engine import OutsideEngine
from translation.services.drafts import engines
from translation.services.files import documents, uploads, versions
from translation.services.learning import corpora, induction, training
from translation.services.managing import analysis, planning, projects
from translation.services.people import accounts, attempts, invitations, tokens
from translation.services.resources import dictionaries, grammars, termbase
from translation.services.revising import comments, presence, review
from translation.services.system import workers

LANGUAGES = ["fr", "de"]
PASSWORD, ENGINE_KEY = "a password of a test set", "key-of-a-mock-engine"
WORDS = ("window", "ticket", "help")  # the pairs that have one make a small corpus
DICTIONARY = "kiosk\tkiosque\nluggage\tbagages\nwaiting room\tsalle d'attente\n"
# What a copy in text form is most likely to get wrong.
AWKWARD = "Tab\t, line\n\\.\n, back\\slash, \\N, 'quotes' \"too\", věž, کھڑکی, 🚆"


def do_work():
    """Returns the secrets that it has stored."""
    admin = accounts.create_user("admin", PASSWORD, is_admin=True)
    project = projects.create_project("Station guide", "en", LANGUAGES)
    revisor = accounts.create_user("revisor-fr", PASSWORD)
    accounts.set_member(project, revisor, Role.REVISOR, ["fr"])
    _give_resources(project)
    document = add_leaflet(project, admin)
    _ask_an_engine(admin)
    _revise(document, revisor, admin)
    _manage(document, revisor, admin)
    services.share_a_library(project, admin)
    services.review_and_pay(document, revisor, admin)
    secrets = services.follow_a_repository(admin) | services.guard_accounts(revisor)
    tuning.tune_a_model(admin, save_marian)
    services.administer()
    _leave_work_waiting(project, admin)
    token = tokens.create_token(admin, "Nightly export")
    return secrets | {"password": PASSWORD, "token": token, "engine": ENGINE_KEY}


def _give_resources(project):
    for language in LANGUAGES:
        pairs = read_corpus([DATA / "corpus.tsv"], "en", language)
        chosen = [pair for pair in pairs if any(word in pair[0] for word in WORDS)]
        corpora.add_corpus(project, "Station guide (model-written)", language, chosen)
    termbase.store_concepts(
        project, read_termbase(DATA / "terms.csv", languages=["en", *LANGUAGES])
    )
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "words.tsv")).write_text(DICTIONARY, encoding="utf-8")
        dictionaries.add_dictionary(project, [path], "en", "fr")
    grammars.switch_grammar(grammars.add_grammar(project, "de"), on=True)
    induction.start_induction(project, "fr", "markers", 40)
    training.start_training(project)
    run_jobs()


def _ask_an_engine(admin):
    """In a project of its own, which has nothing left to ask once the mock has gone."""
    other = projects.create_project("Notices", "en", ["fr"])
    with serving() as server:
        server.respond = as_deepl
        settings = {"address": server.url, "key": ENGINE_KEY}
        engine = engines.save_engine(OutsideEngine(kind="deepl"), "Mock", settings)
        engines.switch_engine(other, engine, ["fr"])
        notice = add_leaflet(other, admin, "notice.txt", "The tower is closed on Mondays.\n")
        confirm(notice, "fr", admin, "La tour est fermée le lundi.")
        run_jobs()


def _revise(document, revisor, admin):
    answer(document, admin, WINDOW, TICKET, scope="place", position=2)
    answer(document, revisor, ADDRESS, None)
    run_jobs()
    pick(target_of(document, "fr"), revisor, "guichet")
    confirm(document, "fr", revisor, "Vous pouvez acheter votre billet au kiosque.", position=3)
    review.approve(target_of(document, "fr", 3), admin)
    comments.add_comment(target_of(document, "fr"), revisor, AWKWARD, also_for=[admin])
    confirm(document, "de", admin, "Wenn Sie Hilfe brauchen, fragen Sie am Schalter.", position=2)
    run_jobs()
    changed = LEAFLET.replace("need help", "need any help")
    versions.add_version(document, "leaflet.txt", changed.encode(), admin)
    run_jobs()


def _manage(document, revisor, admin):
    project = document.project
    planning.assign(project, [document], ["fr"], assignee=revisor, due=date(2027, 3, 4))
    analysis.request_analysis(project, [document])
    invitations.invite(project, admin, Role.REVIEWER, ["de"])
    attempts.count_attempt("login", "nobody", "192.0.2.1")
    presence.report(document, "fr", revisor, 1)
    client_of(revisor)
    run_jobs()


def _leave_work_waiting(project, admin):
    """An upload that is still to be read, and a document that is still to be drafted."""
    uploads.submit(
        *(project, admin, "dictionary", [ContentFile(b"tower\tTurm\n", "more.tsv")]),
        source_language="en",
        target_language="de",
    )
    documents.add_document(project, "waiting.txt", b"Please ask at the window.\n", admin)
    documents.delete_document(documents.add_document(project, "gone.txt", b"Gone.\n", admin))
    workers.report_alive("drafts-1@earlier-machine", "drafts")
