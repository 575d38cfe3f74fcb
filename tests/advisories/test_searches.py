"""No user supplies a regular expression. `tests/bad_input` tries those that we wrote."""

import pytest
from django.urls import reverse

from tests.bad_input.harness import without_hanging
from tests.station import client_of, target_of
from translation.services.files import documents
from translation.services.managing import projects
from translation.services.resources import termbase
from translation.services.revising import editing
from translation.services.revising.replacing import Replacement

RUN = "a" * 60 + "!"


@pytest.mark.parametrize("sought", ["(a+)+$", "a.*", "[a", "a%a", "a_a"])
def test_what_is_sought_is_never_a_pattern(admin, sought):
    project = projects.create_project("Guide", "en", ["fr"])
    document = documents.add_document(project, "a.txt", f"{RUN}\nIt is {sought}".encode(), admin)
    for position, text in enumerate([RUN, f"Found {sought}"], 1):
        target = target_of(document, "fr", position)
        editing.save_text(target, admin, text, target.version, approve=True)
        termbase.add_term(project, f"term {position}", "fr", text)
    client, where, root = client_of(admin), [document.pk, "fr"], project.get_absolute_url()
    lists = [reverse("workbench-rows", args=where), f"{root}termbase/"]
    change = {"find": sought, "replacement": r"\1"}
    with without_hanging():
        assert Replacement(**change).applied(f"{RUN} {sought}") == rf"{RUN} \1"
        answers = [client.get(url, query_params={"q": sought}) for url in lists]
        answers.append(
            client.post(reverse("workbench-preview", args=where), change, "application/json")
        )
        for url in (f"{root}memory/", reverse("workbench-search", args=where)):
            assert client.get(url, query_params={"q": sought, "language": "fr"}).status_code == 200
    for answer in answers:
        assert "Found" in answer.text
        assert RUN not in answer.text
