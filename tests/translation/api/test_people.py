import pytest
from django.test import Client

from tests.station import target_of
from translation.models import User
from translation.services.files import documents
from translation.services.people import accounts


def test_an_account_is_made_given_a_role_and_switched_off(api_as, admin, bare_project):
    api, members = api_as(admin), f"projects/{bare_project.pk}/members"
    made = api.send("post", "accounts", username="new", email="new@example.org").json()
    api.send("post", members, username="new", role="reviewer", languages=["de"])
    link = api.send("post", f"accounts/{made['id']}/reset-link").json()["link"]
    browser = Client()
    browser.post("/password/reset/", {"link": link})
    browser.post("/password/reset/", {"reset": "", "reset-password": "a long enough one"})
    assert bare_project.name in browser.get("/").text
    (member,) = api.get(members).json()["items"]
    assert (member["username"], member["role"], member["languages"]) == ("new", "reviewer", ["de"])
    changed = api.send("patch", f"accounts/{made['id']}", is_active=False).json()
    assert (changed["email"], browser.get("/").status_code) == ("new@example.org", 302)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"username": "two words"}, "Enter a valid username"),
        ({"username": "admin"}, "already an account"),
        ({"username": "new", "password": "short"}, "too short"),
        ({"username": "new", "email": "a@b\nBcc: c@d"}, "Enter a valid email"),
    ],
)
def test_a_faulty_account_is_refused(api_as, admin, given, cause):
    assert cause in api_as(admin).send("post", "accounts", **given).json()["error"]["message"]
    assert User.objects.count() == 1


def test_an_admin_vouches_for_an_address_only_by_naming_it(api_as, admin, french):
    accounts.set_profile(french, "", "fr@example.org")
    for change, is_unchecked in (({"name": "New"}, True), ({"email": "fr@example.org"}, False)):
        api_as(admin).send("patch", f"accounts/{french.pk}", **change)
        french.refresh_from_db()
        assert french.typed_own_email == is_unchecked


def test_a_manager_invites_strangers_and_cannot_add_them(api_as, bare_project, manager, outsider):
    api, root = api_as(manager), f"projects/{bare_project.pk}"
    for name in (outsider.username, "missing"):
        refusal = api.send("post", f"{root}/members", username=name, role="revisor").json()
        assert refusal["error"]["message"].endswith("Invite them.")
    link = api.send("post", f"{root}/invitations", role="revisor").json()["link"]
    assert "invites you as revisor" in Client().post("/join/", {"link": link}).text
    assert api.send("post", f"{root}/members", username="manager", role="expert").status_code == 422


def test_a_comment_tells_whom_it_mentions(api_as, bare_project, manager, french):
    target = target_of(documents.add_document(bare_project, "a.txt", b"Yes.", manager), "fr")
    api_as(manager).send("post", f"segments/{target.pk}/comments", text="@revisor-fr Why?")
    (listed,) = api_as(french).get(f"segments/{target.pk}/comments").json()["items"]
    assert (listed["author"], french.notifications.get().comment_id) == ("manager", listed["id"])
