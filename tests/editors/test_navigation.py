import re

import pytest

from tests.station import client_of
from translation.services.files import documents
from translation.services.managing import libraries, planning, projects


def links(user, address, label):
    page = client_of(user).get(address).text
    (nav,) = re.findall(rf'aria-label="{label}">(.*?)</nav>', page)
    return re.findall(r">([^<]+)</a>", nav)


@pytest.mark.parametrize(
    ("who", "tabs"),
    [
        ("expert", "Documents Decisions"),
        ("french", "Documents Resources"),
        ("manager", "Documents Resources Reports Settings"),
        ("admin", "Documents Resources Drafting Reports Settings"),
    ],
)
def test_each_role_has_the_tabs_that_it_needs(request, bare_project, who, tabs):
    user, root = request.getfixturevalue(who), bare_project.get_absolute_url()
    assert links(user, root, "Project") == tabs.split()


def test_a_revisor_sees_their_own_language_first(bare_project, french, admin):
    documents.add_document(bare_project, "a.txt", b"Yes.", admin)
    client, root = client_of(french), bare_project.get_absolute_url()
    assert ["<th>German</th>" in client.get(root + query).text for query in ("", "?all=1")] == [
        False,
        True,
    ]
    assert links(french, f"{root}memory/", "Resources") == [
        "Termbase",
        "Memory",
        "Dictionaries",
        "Decisions",
    ]


def test_the_checklist_names_one_next_step_until_the_project_is_under_way(
    bare_project, manager, make_member
):
    def next_steps():
        page = client_of(manager).get(bare_project.get_absolute_url()).text
        return re.findall(r'<strong>([^<]+)</strong></a> <span class="count">Next', page)

    library = projects.create_project("Terms", "en", ["fr"], client="Rail", is_library=True)
    assert next_steps() == ["Upload your first text"]
    libraries.set_client(bare_project, "Rail")
    assert next_steps() == ["Attach the client&#x27;s library"]
    libraries.attach(bare_project, library, "termbase")
    documents.add_document(bare_project, "a.txt", b"Yes.", manager)
    assert next_steps() == ["Invite your team"]
    revisor = make_member("revisor")
    assert next_steps() == ["Assign the work"]
    planning.assign(bare_project, bare_project.documents.all(), ["fr"], assignee=revisor)
    assert next_steps() == []
