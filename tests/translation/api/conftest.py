import pytest
from django.test import Client

from translation.services.people import tokens


class Caller:
    def __init__(self, user):
        self.token = tokens.create_token(user, "test")
        self.client = Client(headers={"Authorization": f"Bearer {self.token}"})

    def get(self, address, **query):
        return self.client.get(f"/api/v1/{address}", query_params=query)

    def send(self, method, address, **body):
        return getattr(self.client, method)(f"/api/v1/{address}", body, "application/json")

    def upload(self, address, **form):
        return self.client.post(f"/api/v1/{address}", form)


@pytest.fixture
def api_as(db):
    return Caller
