"""By operation: the least rank, and a request that gets as far as the check of rights."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from tests.editors.rules import decisions, files, management
from translation.services.repositories import webhooks

OPEN_TO_ALL = {"openapi-json", "api-root", "unknown"}
FRENCH = {"query": {"language": "fr"}}
FILE = {"form": {}}
CONCEPT = {"json": {"terms": [{"language": "en", "text": "track"}]}}
RULES = {
    "list_projects": ("outsider", {}),
    "create_project": (
        "admin",
        {"json": {"name": "New", "source_language": "en", "target_languages": ["fr"]}},
    ),
    "get_project": ("reader", {}),
    "change_project": ("manager", {"json": {}}),
    "add_language": ("manager", {"json": {"language": "fr"}}),
    "remove_language": ("manager", {}),
    "delete_project": ("admin", {}),
    "list_deleted": ("manager", {}),
    "restore_deleted": ("manager", {}),
    "get_operation": ("owner", {}),
    "get_operation_file": ("owner", {}),
    "discard_operation": ("owner", {}),
    "list_documents": ("reader", {}),
    "add_document": ("manager", FILE),
    "get_document": ("reader", {}),
    "delete_document": ("manager", {}),
    "add_version": ("manager", FILE),
    "add_translations": ("manager", FILE),
    "export_project": ("reader", {}),
    "set_plan": ("manager", {"json": {}}),
    "list_assignments": ("reader", {}),
    "add_assignment": ("manager", {"json": {"language": "fr"}}),
    "delete_assignment": ("manager", {}),
    "list_own_work": ("outsider", {}),
    "list_notifications": ("outsider", {}),
    "read_notifications": ("outsider", {}),
    "get_account": ("outsider", {}),
    "change_account": ("outsider", {"json": {"mailing": "digest"}}),
    "mark_error": ("reviewer", {"json": {"category": "style", "severity": "minor"}}),
    "withdraw_mark": ("reviewer", {}),
    "answer_review": ("revisor", {"json": {"text": "Why?"}}),
    "get_score": ("revisor", {}),
    "list_corrections": ("revisor", {}),
    "draw_sample": ("reviewer", {"json": {"percent": 0}}),
    "approve_rest": ("reviewer", {}),
    "list_rates": ("translator", {}),
    "set_rate": ("manager", {"json": {"per_word": "0.1"}}),
    "delete_rate": ("manager", {}),
    "start_analysis": ("manager", {}),
    "get_quote": ("manager", {}),
    "export_quote": ("manager", {}),
    "get_statement": ("translator", {}),
    "export_statement": ("translator", {}),
    "get_whole_statement": ("outsider", {}),
    "export_whole_statement": ("outsider", {}),
    "reprice": ("manager", {"json": {"since": "2030-01-01"}}),
    "get_weights": ("manager", {}),
    "set_weights": ("manager", {"json": {"weights": {"new": 90}}}),
    "list_analyses": ("manager", {}),
    "get_quality": ("manager", {}),
    "set_instructions": ("manager", {"json": {"instructions": "Be brief."}}),
    "list_team_work": ("outsider", {}),
    "list_comments": ("reader", {}),
    "add_comment": ("reader", {"json": {"text": "Why?"}}),
    "list_accounts": ("admin", {}),
    "create_account": ("admin", {"json": {"username": "new"}}),
    "edit_account": ("admin", {"json": {}}),
    "make_reset_link": ("admin", {}),
    "remove_second_factor": ("admin", {}),
    "list_members": ("reader", {}),
    "set_member": ("manager", {"json": {"username": "revisor-fr", "role": "reviewer"}}),
    "remove_member": ("manager", {}),
    "list_invitations": ("manager", {}),
    "invite": ("manager", {"json": {"role": "revisor"}}),
    "withdraw_invitation": ("manager", {}),
    "list_audit_entries": ("admin", {}),
    "list_project_audit_entries": ("manager", {}),
    "get_sign_on_policy": ("admin", {}),
    "set_sign_on_policy": ("admin", {"json": {"requires_second_factor": False}}),
    "get_room": ("admin", {}),
    "list_deletable": ("admin", {}),
    "make_room": ("admin", {"query": {"kind": "jobs"}}),
    "list_backups": ("admin", {}),
    "request_backup": ("admin", {}),
    "get_backup_schedule": ("admin", {}),
    "set_backup_schedule": ("admin", {"json": {"frequency": "daily"}}),
    "list_libraries": ("manager", {}),
    "list_attachments": ("manager", {}),
    "attach": ("manager", {"json": {"library": 0, "kind": "memory"}}),
    "move_attachment_up": ("manager", {}),
    "detach": ("manager", {}),
    "export_document": ("reader", FRENCH),
    "list_segments": ("reader", FRENCH),
    "get_segment": ("reader", {}),
    "edit_segment": ("revisor", {"json": {"version": 0}}),
    "pick_option": ("revisor", {"json": {"shown": "", "start": 0, "end": 0, "option": ""}}),
    "approve_segment": ("reviewer", {"json": {"version": 0}}),
    "send_segment_back": ("reviewer", {"json": {"reason": "Too literal"}}),
    "list_questions": ("reader", {}),
    "answer_question": ("reader", {"json": {"question": "", "value": None}}),
    "list_objections": ("reader", {}),
    "object_to_question": ("reader", {"json": {"question": "", "kind": "varies"}}),
    "withdraw_objection": ("manager", {}),
    "list_decisions": ("reader", {}),
    "change_scope": ("revisor", {"json": {"scope": "document"}}),
    "undo_decision": ("revisor", {}),
    "list_conflicts": ("reader", {}),
    "settle_conflict": ("manager", {}),
    "list_units": ("reader", FRENCH),
    "find_matches": ("reader", {"query": {"language": "fr", "source": "Yes"}}),
    "export_memory": ("manager", {}),
    "list_concepts": ("reader", {}),
    "add_concept": ("manager", CONCEPT),
    "replace_concept": ("manager", CONCEPT),
    "delete_concept": ("manager", {}),
    "export_terms": ("reader", {}),
    "start_import": ("manager", {"form": {"kind": "termbase"}}),
    "get_import": ("manager", {}),
    "list_corpora": ("admin", {}),
    "start_training": ("admin", {"json": {}}),
    "list_models": ("admin", {}),
    "promote_model": ("admin", {}),
    "score_model": ("admin", {}),
    "roll_back_to_stock": ("admin", {}),
    "list_fine_tuning": ("admin", {}),
    "list_model_effort": ("admin", {}),
    "list_neural_uses": ("reader", {}),
    "request_neural_models": ("admin", {"json": {}}),
    "switch_neural_model_off": ("admin", {}),
    "install_dictionaries": ("manager", {}),
    "get_repository": ("manager", {}),
    "connect_repository": ("admin", {"json": {"address": "none"}}),
    "disconnect_repository": ("admin", {}),
    "sync_repository": ("manager", {"json": {}}),
    "renew_repository_secret": ("admin", {}),
    "list_webhooks": ("admin", {}),
    "add_webhook": ("admin", {"json": {"address": "none"}}),
    "remove_webhook": ("admin", {}),
    "list_jobs": ("reader", {}),
    "get_job": ("reader", {}),
    "cancel_job": ("admin", {}),
    "retry_job": ("admin", {}),
}


def ids(document, admin):
    found = management.ids(document, admin)
    found |= decisions.ids(document, admin) | files.ids(document, admin)
    found["webhook"] = webhooks.add_webhook(document.project, "http://127.0.0.1:9/")[0].pk
    objection = document.objections.create(user=admin, kind="varies", wording="Which?")
    found["objection"] = objection.pk
    return found | {"segment": found["target"]}


def send(token, method, url, request):
    call = getattr(Client(headers={"Authorization": f"Bearer {token}"}), method)
    if "json" in request:
        return call(url, request["json"], content_type="application/json")
    if "form" in request:
        return call(url, request["form"] | {"file": SimpleUploadedFile("note.txt", b"Yes.")})
    return call(url, query_params=request.get("query"))
