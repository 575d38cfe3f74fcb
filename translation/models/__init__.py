"""What is stored. Only `translation.services` writes it.

The models that most services need are named here; the others are imported from their modules,
which are listed so that Django finds them.
"""

from translation.models import (
    attachment,
    audit,
    backup,
    comment,
    deletion,
    dictionary,
    engine,
    grammar,
    habits,
    installation,
    invitation,
    memory,
    metric,
    neural,
    operation,
    past_effort,
    presence,
    question,
    rate,
    repository,
    review,
    upload,
)
from translation.models.corpus import Corpus
from translation.models.decision import Decision, Scope
from translation.models.document import Document, Segment
from translation.models.document_version import DocumentVersion
from translation.models.job import Job, JobKind, JobState, Queue, Worker
from translation.models.model_version import ModelVersion
from translation.models.project import Membership, Project, Role
from translation.models.revision import Cause, Revision
from translation.models.target import DONE, UNTOUCHED, State, StoredChart, Target
from translation.models.termbase import Concept, Term
from translation.models.user import User

__all__ = [
    "DONE",
    "UNTOUCHED",
    "Cause",
    "Concept",
    "Corpus",
    "Decision",
    "Document",
    "DocumentVersion",
    "Job",
    "JobKind",
    "JobState",
    "Membership",
    "ModelVersion",
    "Project",
    "Queue",
    "Revision",
    "Role",
    "Scope",
    "Segment",
    "State",
    "StoredChart",
    "Target",
    "Term",
    "User",
    "Worker",
    "attachment", "audit",
    "backup",
    "comment",
    "deletion",
    "dictionary",
    "engine",
    "grammar",
    "habits",
    "installation",
    "invitation",
    "memory",
    "metric",
    "neural",
    "operation",
    "past_effort",
    "presence",
    "question",
    "rate",
    "repository",
    "review",
    "upload",
]  # fmt: skip
