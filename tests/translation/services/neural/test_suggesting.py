import pytest
from django.db import connections

from tests.station import target_of
from tests.translation.services.drafts.steps import drafted
from translation.services.resources import neural_setup, pretrained
from translation.services.revising import alternatives, choices, neural_help

pytestmark = pytest.mark.slow


@pytest.fixture
def target(spanish, tiny, admin):
    neural_setup.use_model(spanish, "es", pretrained.install_files(tiny))
    return target_of(drafted(spanish, admin, "window"), "es")


def test_the_model_completes_and_offers_other_words(target):
    assert choices.complete_by_model(target, "") == "ventana"
    assert "taquilla" in [each.text for each in alternatives.from_model(target, (0, 7))]


def test_one_request_a_process_waits_for_the_model_and_holds_no_connection(target, monkeypatch):
    closed, connection = [], connections["default"]
    with monkeypatch.context() as patch:
        patch.setattr(connection, "in_atomic_block", False)
        patch.setattr(connection, "close", lambda: closed.append(True))
        seen = neural_help.ask_model(
            target, lambda model: (closed.copy(), choices.complete_by_model(target, "taq"))
        )
    assert seen == ([True], None)
