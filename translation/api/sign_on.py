"""The audit log, and the rule on second factors."""

from datetime import datetime

from django.db.models import QuerySet
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.models.audit import AuditEntry as EntryRow
from translation.services.people import sign_on
from translation.services.system import audit

router = Router(tags=["Sign-on and audit"])


class AuditEntry(Schema):
    id: int
    user: str | None = Field(description="A username. Null for a command, a job or a link")
    project: int | None = Field(alias="project_id")
    text: str
    created_at: datetime

    @staticmethod
    def resolve_user(entry: EntryRow) -> str | None:
        return entry.user.username if entry.user else None


class SignOnPolicy(Input):
    requires_second_factor: bool = Field(description="Of those who log in. Tokens need none")


@router.get("audit", response=list[AuditEntry])
@paginate(Paging)
def list_audit_entries(request: Request, q: str = "") -> QuerySet[EntryRow]:
    """For admins. The newest first. `q` finds a person or a word."""
    permissions.require_admin(request.auth)
    return audit.entries(None, q)


@router.get("projects/{int:project}/audit", response=list[AuditEntry])
@paginate(Paging)
def list_project_audit_entries(request: Request, project: int, q: str = "") -> QuerySet[EntryRow]:
    """For managers."""
    return audit.entries(permissions.managed_project(request.auth, project).project, q)


@router.get("sign-on", response=SignOnPolicy)
def get_sign_on_policy(request: Request) -> SignOnPolicy:
    """For admins."""
    permissions.require_admin(request.auth)
    return SignOnPolicy(requires_second_factor=sign_on.is_second_factor_required())


@router.put("sign-on", response=SignOnPolicy)
def set_sign_on_policy(request: Request, body: SignOnPolicy) -> SignOnPolicy:
    """For admins."""
    permissions.require_admin(request.auth)
    sign_on.require_second_factor(body.requires_second_factor)
    return body
