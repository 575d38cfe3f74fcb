"""Who may see and do what. Every page, route and command finds its objects through this module.

What a user may not see answers as if it did not exist; what they may see but not do is refused.
"""

from dataclasses import dataclass
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from translation.language_names import language_name
from translation.models import Document, Membership, ModelVersion, Project, Role, Target, User
from translation.models.deletion import Deletion
from translation.models.operation import Operation
from translation.models.rate import Rate
from translation.prepared import first, prepared_objects

Owned = TypeVar("Owned", bound=Model)
# What a model says of itself can be long, and only the training pages read it.
MODEL_DETAILS = [f"project__model__{name}" for name in ("reports", "files", "held_out", "data")]


@dataclass(frozen=True)
class Access:
    """One user's rights in one project that they can see."""

    user: User
    project: Project
    membership: Membership | None

    @property
    def role(self) -> Role:
        """An admin has a manager's rights in every project."""
        if self.user.is_admin:
            return Role.MANAGER
        if self.membership is None:
            raise Http404
        return Role(self.membership.role)

    @property
    def can_manage(self) -> bool:
        """Documents, languages, people, memories and the termbase."""
        return self.role == Role.MANAGER

    @property
    def can_train(self) -> bool:
        """Corpora, training and the choice of model."""
        return self.user.is_admin

    @property
    def can_translate(self) -> bool:
        """Everyone but a source expert, who only reads and answers questions."""
        return self.role != Role.EXPERT

    @property
    def languages(self) -> list[str]:
        """The languages that the user may revise. All of them may be read."""
        if not self.can_translate:
            return []
        own = self.membership.languages if self.membership and not self.can_manage else []
        return [code for code in self.project.target_languages if not own or code in own]

    @property
    def first_language(self) -> str:
        """The language in which a document opens."""
        return (self.languages or self.project.target_languages)[0]

    def can_revise(self, language: str) -> bool:
        return language in self.languages

    def can_review(self, language: str) -> bool:
        """Approving a confirmed segment, or sending it back."""
        return self.role in (Role.REVIEWER, Role.MANAGER) and self.can_revise(language)

    def require_translate(self) -> None:
        if not self.can_translate:
            raise PermissionDenied("A source expert only answers questions.")

    def require_review(self, language: str) -> None:
        if not self.can_review(language):
            raise PermissionDenied(f"You do not review {language_name(language)} in this project.")

    def require_manage(self) -> None:
        if not self.can_manage:
            raise PermissionDenied("Only a manager of this project can do this.")

    def require_train(self) -> None:
        if not self.can_train:
            raise PermissionDenied("Only an admin can train and choose models.")

    def require_revise(self, language: str) -> None:
        if not self.can_revise(language):
            raise PermissionDenied(f"You do not revise {language_name(language)} in this project.")

    def find(self, kind: type[Owned], pk: int) -> Owned:
        """A corpus, job, membership or other object that belongs directly to the project."""
        return get_object_or_404(kind, pk=pk, project=self.project)

    def find_language(self, language: str) -> str:
        if language not in self.project.target_languages:
            raise Http404
        return language


def require_admin(user: User) -> None:
    if not user.is_admin:
        raise PermissionDenied("Only an admin can do this.")


def find_user(admin: User, pk: int) -> User:
    require_admin(admin)
    return get_object_or_404(User, pk=pk)


def known_people(user: User) -> QuerySet[User]:
    """Those whom one may add to a project without an invitation: one's colleagues elsewhere."""
    people = User.objects.filter(is_active=True, is_superuser=False).order_by("username")
    if user.is_admin:
        return people
    return people.filter(memberships__project__memberships__user=user).distinct()


def visible_projects(user: User) -> QuerySet[Project]:
    projects = Project.objects.select_related("model")
    return projects if user.is_admin else projects.filter(memberships__user=user)


def managed_projects(user: User) -> QuerySet[Project]:
    if user.is_admin:
        return Project.objects.all()
    return Project.objects.filter(memberships__user=user, memberships__role=Role.MANAGER)


def find_rate(access: Access, pk: int) -> Rate:
    """A rate to change: the project's own, or for an admin one of all projects."""
    if not access.user.is_admin:
        return access.find(Rate, pk)
    return get_object_or_404(Rate, Q(project=access.project) | Q(project=None), pk=pk)


def attachable(access: Access) -> QuerySet[Project]:
    """The libraries of the installation and of the project's client; for an admin, projects too."""
    found = Project.objects.filter(client__in=("", access.project.client), archived_at=None)
    found = found if access.user.is_admin else found.filter(is_library=True)
    return found.exclude(pk=access.project.pk).order_by("-is_library", "name", "pk")


def require_attach(access: Access, library: Project, kind: str, writes: bool) -> None:
    """A manager may read any library on offer, and write to those that they manage."""
    access.require_manage()
    if kind == "model":
        access.require_train()
    keepers = library.memberships.filter(user=access.user, role=Role.MANAGER)
    if writes and not (access.user.is_admin or keepers.exists()):
        raise PermissionDenied(
            f"Only an admin or a manager of {library} can let a project write to it."
        )


def usable_models(access: Access) -> QuerySet[ModelVersion]:
    """The project's own models, and those that other projects with its source language use."""
    others = visible_projects(access.user).filter(source_language=access.project.source_language)
    models = ModelVersion.objects.filter(project=access.project) | ModelVersion.objects.filter(
        pk__in=others.values("model"), languages__overlap=access.project.target_languages
    )
    return models.select_related("project").order_by("-created_at")


def project_access(user: User, pk: int) -> Access:
    return _access(user, get_object_or_404(Project.objects.select_related("model"), pk=pk))


def managed_project(user: User, pk: int) -> Access:
    access = project_access(user, pk)
    access.require_manage()
    return access


def trained_project(user: User, pk: int) -> Access:
    access = project_access(user, pk)
    access.require_train()
    return access


def model_access(user: User, project: int, pk: int) -> tuple[Access, ModelVersion]:
    access = trained_project(user, project)
    return access, get_object_or_404(usable_models(access), pk=pk)


def visible_deletions(access: Access) -> QuerySet[Deletion]:
    """What one may restore: what one has deleted, or could have."""
    deletions = access.project.deletions.select_related("user")
    if access.user.is_admin:
        return deletions
    if access.can_manage:
        return deletions.exclude(Q(kind__in=("corpus", "grammar")) | Q(kind__startswith="shared"))
    return deletions.filter(user=access.user, kind="memory entry")


def find_deletion(user: User, pk: int) -> Deletion:
    deletion = get_object_or_404(Deletion, pk=pk)
    if deletion.project_id is None:
        if not user.is_admin:
            raise Http404
    elif not visible_deletions(project_access(user, deletion.project_id)).filter(pk=pk).exists():
        raise PermissionDenied("Only someone who could have deleted this can restore it.")
    return deletion


def find_operation(user: User, pk: int) -> Operation:
    operation = get_object_or_404(user.operations.select_related("job", "project"), pk=pk)
    if operation.project:
        _access(user, operation.project)
    return operation


def find_export(user: User, pk: int) -> Operation:
    """A finished export, while its user is still in the project."""
    operation = find_operation(user, pk)
    if not (operation.file and operation.project):
        raise Http404
    return operation


def document_access(user: User, pk: int) -> tuple[Access, Document]:
    if (document := first(_documents(pk))) is None:
        raise Http404
    return _access(user, document.project), document


def target_access(user: User, pk: int) -> tuple[Access, Target]:
    if (target := first(_targets(pk))) is None:
        raise Http404
    return _access(user, target.document.project), target


def _access(user: User, project: Project) -> Access:
    membership = first(_memberships(project, user.pk))
    if membership is None and not user.is_admin:
        raise Http404
    return Access(user, project, membership)


@prepared_objects()
def _memberships(project: Project, user: int) -> QuerySet[Membership]:
    return Membership.objects.filter(project=project, user=user)


@prepared_objects("project__model", defer=MODEL_DETAILS)
def _documents(pk: int) -> QuerySet[Document]:
    return Document.objects.filter(pk=pk)


@prepared_objects(
    "segment", "document__project__model", defer=[f"document__{name}" for name in MODEL_DETAILS]
)
def _targets(pk: int) -> QuerySet[Target]:
    return Target.objects.filter(pk=pk)
