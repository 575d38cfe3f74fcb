import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from tests.outside import mail_server
from tests.station import client_of
from translation.models import Role, User
from translation.models.invitation import Invitation
from translation.models.user import Attempt
from translation.permissions import project_access
from translation.services.managing import projects
from translation.services.people import accounts, attempts, invitations, tokens

PASSWORD = "a long password"


@pytest.fixture
def inbox(settings):
    """A real SMTP server on this machine."""
    with mail_server() as (port, received):
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", port
        settings.PUBLIC_URL = "https://manyways.example"
        yield received


def link_in(text):
    return re.search(r"http\S+#[\w.-]+", text)[0]


def invite(project, by, **fields):
    form = {"invite": ""} | {f"invite-{name}": value for name, value in fields.items()}
    return client_of(by).post(f"/projects/{project.pk}/people/invite/", form, follow=True).text


def join(link, username):
    client = Client()
    client.post("/join/", {"link": link})
    fields = {"join": "", "join-username": username, "join-password": PASSWORD}
    return client.post("/join/", fields)


def log_in(username, password, address="192.0.2.1"):
    return Client(REMOTE_ADDR=address).post("/login/", {"username": username, "password": password})


def test_an_invitation_gives_its_role_once(bare_project, manager):
    link = link_in(invite(bare_project, manager, role="reviewer", languages="fr"))
    assert link.partition("#")[2] not in str(list(Invitation.objects.values()))
    assert join(link, "first").status_code == 302
    access = project_access(User.objects.get(username="first"), bare_project.pk)
    assert (access.can_review("fr"), access.can_revise("de")) == (True, False)
    join(link, "second")
    assert not User.objects.filter(username="second").exists()
    spent = Client().post("/join/", {"link": link}).text
    assert "has been used" in spent
    assert '<a href="/login/">Log in</a>' in spent


def test_two_people_who_opened_one_link_cannot_both_use_it(bare_project, manager):
    invitation, _ = invitations.invite(bare_project, manager, Role.REVISOR)
    invitations.accept_as_newcomer(invitation, "first", PASSWORD, "")
    with pytest.raises(invitations.Spent):
        invitations.accept_as_newcomer(invitation, "second", PASSWORD, "")
    assert not User.objects.filter(username="second").exists()


def test_a_taken_username_does_not_spend_the_invitation(bare_project, manager):
    _, secret = invitations.invite(bare_project, manager, Role.REVISOR)
    assert "already an account" in join(secret, "manager").text
    assert join(secret, "other").status_code == 302


@pytest.mark.parametrize(
    "end",
    [
        lambda by: Invitation.objects.update(expires_at=timezone.now()),
        lambda by: accounts.remove_member(by.memberships.get()),
        lambda by: accounts.set_member(by.memberships.get().project, by, Role.REVISOR),
        lambda by: User.objects.filter(pk=by.pk).update(is_active=False),
    ],
    ids=["expired", "sender removed", "sender demoted", "sender switched off"],
)
def test_an_invitation_ends(bare_project, manager, end):
    _, secret = invitations.invite(bare_project, manager, Role.MANAGER)
    end(manager)
    with pytest.raises(invitations.Spent):
        invitations.find_invitation(secret)


def test_someone_with_an_account_joins_with_it(bare_project, manager, outsider):
    _, secret = invitations.invite(bare_project, manager, Role.EXPERT)
    for user in (manager, outsider):
        client = client_of(user)
        client.post("/join/", {"link": secret})
        client.post("/join/", {"join": ""})
    assert dict(bare_project.memberships.values_list("user", "role")) == {
        manager.pk: Role.MANAGER,
        outsider.pk: Role.EXPERT,
    }


def test_an_invitation_goes_by_mail(bare_project, manager, inbox):
    projects.change_settings(bare_project, "Guide\nBcc: other@example.org", False)
    page = invite(bare_project, manager, role="revisor", email="new@example.org")
    mail = inbox.get(timeout=10)
    assert (mail["To"], mail["Bcc"]) == ("new@example.org", None)
    assert link_in(mail.get_content()) == link_in(page)
    assert link_in(page).startswith("https://manyways.example/join/#")


def test_without_mail_the_link_is_there_to_copy(bare_project, manager):
    page = invite(bare_project, manager, role="revisor", email="new@example.org")
    assert "Mail is not set up" in page
    assert join(link_in(page), "new").status_code == 302


def test_a_forgotten_password_is_reset_once_by_mail(outsider, inbox):
    accounts.set_profile(outsider, "", "out@example.org")
    answers = [
        Client().post("/password/forgotten/", {"name": name}, follow=True).context["messages"]
        for name in ("nobody", "OUT@example.org")
    ]
    assert list(answers[0]) == list(answers[1]) != []
    link, client = link_in(inbox.get(timeout=10).get_content()), Client()
    client.post("/password/reset/", {"link": link})
    client.post("/password/reset/", {"reset": "", "reset-password": PASSWORD})
    assert log_in("outsider", PASSWORD).status_code == 302
    assert "has been used" in Client().post("/password/reset/", {"link": link}).text


def test_an_admin_makes_a_reset_link(admin, outsider):
    link = link_in(client_of(admin).post(f"/people/{outsider.pk}/reset/").text)
    assert "outsider" in Client().post("/password/reset/", {"link": link}).text
    forged = link.replace(f"#{outsider.pk}.", f"#{admin.pk}.")
    assert "has been used" in Client().post("/password/reset/", {"link": forged}).text


@pytest.mark.parametrize("link", ["#", "#\0", "#².x", "#" + "9" * 50 + ".x", "#1.", "#1.zz-zz"])
@pytest.mark.parametrize("page", ["/join/", "/password/reset/"])
def test_a_mangled_link_asks_for_the_whole_one(db, page, link):
    assert "The whole link" in Client().post(page, {"link": link}).text


@pytest.mark.parametrize("username", ["outsider", "nobody"])
def test_guessing_is_stopped_whether_or_not_the_account_exists(outsider, username):
    for _ in range(attempts.PER_ACCOUNT_AND_ADDRESS):
        assert "too many" not in log_in(username, "wrong").text
    assert "too many" in log_in(username, "outsider's password").text


def test_a_lock_spares_the_owner_elsewhere_and_ends(outsider):
    for _ in range(10):
        log_in("outsider", "wrong")
    assert log_in("outsider", "outsider's password", "192.0.2.2").status_code == 302
    for _ in range(10):
        log_in("outsider", "wrong")
    Attempt.objects.update(created_at=timezone.now() - timedelta(minutes=attempts.MINUTES))
    assert log_in("outsider", "outsider's password").status_code == 302


@pytest.mark.parametrize(
    ("limit", "attempt"),
    [
        (attempts.PER_ACCOUNT, lambda n: ("admin", f"192.0.2.{n}")),
        (attempts.PER_ADDRESS, lambda n: (f"user{n}", "192.0.2.1")),
    ],
)
def test_guessing_is_stopped_across_addresses_and_across_accounts(db, limit, attempt):
    for number in range(limit):
        attempts.count_attempt("login", *attempt(number))
    with pytest.raises(attempts.TooManyAttempts):
        attempts.count_attempt("login", *attempt(limit))


def test_a_manager_is_shown_no_account_from_other_projects(bare_project, manager, outsider):
    client, url = client_of(manager), f"/projects/{bare_project.pk}/people/"
    assert "outsider" not in client.get(url).text
    client.post(url, {"user": "outsider", "role": "revisor"})
    assert not outsider.memberships.exists()


def test_a_token_is_shown_once_and_revoked_only_by_its_owner(outsider, admin):
    client = client_of(outsider)
    page = client.post("/account/", {"token": "", "token-name": "CI"}).text
    secret, form = re.search(r"mw_[\w-]+", page)[0], {"token": outsider.tokens.get().pk}
    assert secret not in client.get("/account/").text
    client_of(admin).post("/account/tokens/revoke/", form)
    assert tokens.user_of(secret) == outsider
    client.post("/account/tokens/revoke/", form)
    assert tokens.user_of(secret) is None
