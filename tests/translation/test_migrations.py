import io
from importlib import import_module

import pytest
from django.apps import apps
from django.core.management import call_command


def test_the_migrations_match_the_models(db):
    output = io.StringIO()
    call_command("makemigrations", "--dry-run", stdout=output)
    assert output.getvalue() == "No changes detected\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (("adapt", {"target": 7}), ("adapt", {"targets": [7]})),
        (("propagate", {"written": [7]}), ("follow", {"written": [7]})),
        (("propagate", {"topic": "t", "texts_first": False}), ("follow", {"topic": "t"})),
        (("propagate", {"topic": "t", "texts_first": True}), ("propagate", {"topic": "t"})),
    ],
)
def test_waiting_jobs_get_the_arguments_of_their_handlers(bare_project, before, after):
    bare_project.jobs.create(kind=before[0], arguments=before[1])
    import_module("translation.migrations.0005_gathered_jobs").gather(apps, None)
    assert bare_project.jobs.values_list("kind", "arguments").get() == after
