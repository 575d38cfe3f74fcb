"""Generated requests, valid and not, on real objects. Each is rolled back."""

import os

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from tests.editors.rules import api

EXAMPLES = int(os.environ.get("API_EXAMPLES", "6"))


@pytest.fixture
def application():
    """Django would close the test's connection after each request."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_no_request_causes_a_server_error(application, api_as, document, admin, french):
    ids, headers = api.ids(document, admin), {"Authorization": f"Bearer {api_as(admin).token}"}
    succeeded = set()

    def exercise(operation):
        cases = st.one_of(*(operation.as_strategy(mode) for mode in schemathesis.GenerationMode))

        @settings(
            max_examples=EXAMPLES,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(cases)
        def run(case):
            case.path_parameters = {name: ids[name] for name in case.path_parameters}
            if "language" in case.query:
                case.query["language"] = "fr"
            with transaction.atomic():
                checks = [not_a_server_error, response_schema_conformance]
                response = case.call_and_validate(headers=headers, checks=checks)
                transaction.set_rollback(True)
            if response.status_code < 300:
                succeeded.add(operation.label)

        run()

    for result in schemathesis.openapi.from_wsgi(
        "/api/v1/openapi.json", application
    ).get_all_operations():
        exercise(result.ok())
    assert len(succeeded) > len(api.RULES) / 2
