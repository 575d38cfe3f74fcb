"""Script in names and texts. `tests/browser/test_script.py` tries an engine's output."""

from django.apps import apps
from django.db.models import F, TextField, Value
from django.db.models.functions import Concat

from tests.station import client_of, target_of
from translation.services.people import tokens
from translation.services.revising import comments

# It would leave an attribute, a title or a text area too.
SCRIPT = "\"'></title></textarea><img src=x onerror=alert(1)>"
WRITTEN_BY_USERS = {"name", "first_name", "username", "text", "source", "definition", "origin"}
WRITTEN_BY_USERS |= {"context", "error", "message", "email"}


def add_script_to_all_that_users_write():
    for model in apps.get_app_config("translation").get_models():
        for field in model._meta.concrete_fields:
            is_text = field.get_internal_type() in ("CharField", "TextField")
            if is_text and field.name in WRITTEN_BY_USERS and (field.max_length or 999) >= 100:
                longer = Concat(F(field.name), Value(SCRIPT), output_field=TextField())
                model.objects.update(**{field.name: longer})


def test_no_page_lets_a_name_a_text_or_a_query_become_markup(ids, addresses, document, admin):
    comments.add_comment(target_of(document, "fr"), admin, "Why?")
    tokens.create_token(admin, "CI")
    add_script_to_all_that_users_write()
    client, showing = client_of(admin), 0
    for url in (url for _, method, url in addresses(ids) if method == "get"):
        for query in ({}, {"q": SCRIPT, "language": "fr"}):
            response = client.get(url, query_params=query)
            if response.get("Content-Type", "").startswith("text/html"):
                assert "<img src=x" not in response.text, url
                showing += "&lt;img src=x" in response.text
            assert "script-src 'self';" in response["Content-Security-Policy"]
            assert response["X-Content-Type-Options"] == "nosniff"
    assert showing > 50
