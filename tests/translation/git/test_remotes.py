"""Addresses are only parsed here: no connection is made."""

import pytest

from engine.errors import InputError
from translation.git.hosts import pull_requests_url
from translation.git.remotes import Address, check_branch


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("https://example.org/team/app.git", ("https", "example.org", 443, "team/app")),
        ("git@example.org:team/sub/app.git", ("ssh", "example.org", 22, "team/sub/app")),
        ("ssh://git@example.org:2222/team/app", ("ssh", "example.org", 2222, "team/app")),
    ],
)
def test_an_address_is_https_or_ssh(url, expected):
    assert Address.parse(url)[1:] == expected


@pytest.mark.parametrize(
    "url",
    [
        *("", "/srv/app.git", "file:///srv/app.git", "ext::true", "git://example.org/app"),
        *("-u@example.org:app", "git@-example.org:app", "git@example.org:-app", "git@a b:app"),
        *("https://user:password@example.org/app", "https://169.254.0.1/app", "git@[fe80::1]:app"),
        "https://[example/app",
    ],
)
def test_any_other_is_refused(url):
    with pytest.raises(InputError, match="address"):
        Address.parse(url)


@pytest.mark.parametrize(
    "name", ["", "-f", "a..b", "a b", "a:b", "a/", "a.lock", "a/.b", "a*", "a\n"]
)
def test_a_branch_has_a_plain_name(name):
    with pytest.raises(InputError, match="branch"):
        check_branch(name)


@pytest.mark.parametrize(
    ("host", "url", "expected"),
    [
        ("github", "git@github.com:a/b.git", "api.github.com/repos/a/b/pulls"),
        ("github", "ssh://git@ssh.github.com:443/a/b.git", "api.github.com/repos/a/b/pulls"),
        ("gitlab", "git@example.org:a/b/c", "example.org/api/v4/projects/a%2Fb%2Fc/merge_requests"),
        ("gitea", "https://example.org/git/a/b.git", "example.org/git/api/v1/repos/a/b/pulls"),
    ],
)
def test_where_each_host_takes_pull_requests(host, url, expected):
    assert pull_requests_url(host, Address.parse(url)) == f"https://{expected}"
