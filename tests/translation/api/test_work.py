from django.core.files.uploadedfile import SimpleUploadedFile

from tests.station import run_jobs, target_of


def first_segment(caller, document, language):
    return caller.get(f"documents/{document.pk}/segments", language=language).json()["items"][0]


def test_a_pick_reaches_german_and_is_undone(api_as, document, french):
    caller = api_as(french)
    segment = first_segment(caller, document, "fr")
    pick = next(
        {"start": choice["start"], "end": choice["end"], "option": option["text"]}
        for choice in segment["choices"]
        for option in choice["options"]
        if "guichets" in option["text"]
    )
    picks = f"segments/{segment['id']}/picks"
    assert "guichets" in caller.send("post", picks, shown=segment["text"], **pick).json()["text"]
    assert caller.send("post", picks, shown=segment["text"], **pick).status_code == 409
    run_jobs()
    assert "Schalter" in first_segment(caller, document, "de")["text"]
    decisions = f"projects/{document.project_id}/decisions"
    (made,) = [d for d in caller.get(decisions).json()["items"] if d["value"] == "ticket-window"]
    assert (made["author"], made["subject"]) == ("revisor-fr", "windows")
    caller.send("delete", f"{decisions}/{made['id']}")
    run_jobs()
    assert "Fenster" in first_segment(caller, document, "de")["text"]


def test_nobody_overwrites_or_approves_a_text_unseen(api_as, document, french, reviewer):
    target = target_of(document, "fr", 2)
    address, seen = f"segments/{target.pk}", target.version
    saved = api_as(french).send("patch", address, version=seen, text="Départ.", confirm=True).json()
    late = api_as(reviewer)
    assert late.send("patch", address, version=seen, text="Autre.").status_code == 409
    assert late.send("post", f"{address}/approval", version=seen).status_code == 409
    approved = late.send("post", f"{address}/approval", version=saved["version"]).json()
    assert (approved["state"], approved["text"]) == ("approved", "Départ.")
    search = {"language": "fr", "source": "The train leaves in the evening."}
    (match,) = late.get(f"projects/{document.project_id}/memory/matches", **search).json()["items"]
    assert (match["target"], match["percent"]) == ("Départ.", 83)
    assert late.send("post", f"{address}/rejection", reason="Short").json()["state"] == "edited"


def test_a_document_is_planned_and_a_bad_file_is_refused(api_as, document, manager, french):
    caller, plan = api_as(manager), f"documents/{document.pk}/plan"
    planned = caller.send("put", f"{plan}/fr", assignee="revisor-fr", due="2030-01-31").json()
    (own, _) = planned["languages"]
    assert (own["assignee"], own["due"], own["states"]["draft"]) == ("revisor-fr", "2030-01-31", 3)
    assert caller.send("put", f"{plan}/de", assignee="revisor-fr").status_code == 422
    broken = SimpleUploadedFile("broken.docx", b"not a zip")
    refusal = caller.upload(f"projects/{document.project_id}/documents", file=broken)
    assert "broken.docx" in refusal.json()["error"]["message"]
    assert document.project.documents.count() == 1


def test_terms_are_added_replaced_and_exported(api_as, bare_project, manager):
    caller, terms = api_as(manager), f"projects/{bare_project.pk}/terms"
    pair = [{"language": "en", "text": "track"}, {"language": "French", "text": "voie"}]
    concept = caller.send("post", terms, terms=pair).json()
    caller.send("put", f"{terms}/{concept['id']}", terms=pair, definition="rails")
    (found,) = caller.get(terms, q="voie").json()["items"]
    assert (found["key"], found["definition"]) == (concept["key"], "rails")
    assert b"voie" in caller.get(f"{terms}/export", kind="csv").getvalue()
