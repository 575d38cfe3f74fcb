"""Every writer takes its locks in the order that `system/locks.py` gives."""

import re
from contextlib import contextmanager

import psycopg
import pytest
from django.db import connection, transaction

from tests.deciding import TICKET, WINDOW, add_leaflet, answer
from tests.station import GUIDE, pick, run_jobs, target_of
from translation.models import Job
from translation.services.files import documents, segmentation, versions
from translation.services.learning import training
from translation.services.managing import projects
from translation.services.resources import grammars, memory, memory_upkeep
from translation.services.revising import editing, review
from translation.services.system import jobs
from translation.services.system.job_arguments import DraftWanted
from translation.services.system.locks import Lock

ADVISORY, PROJECT, DOCUMENT, SEGMENT, LEDGER, OTHER = range(6)
TABLES = {"project": PROJECT, "document": DOCUMENT, "segment": SEGMENT}
LOCKING = re.compile(r'FROM "translation_(\w+)".* FOR (?:NO KEY )?UPDATE(?!.*SKIP LOCKED)')
WRITING = re.compile(r'(?:UPDATE|DELETE FROM) "?translation_(\w+)')


class Witness:
    """Notes each wait for a lock that ranks before one that the transaction already has."""

    def __init__(self):
        self.faults, self.ranks_seen = [], set()
        self.start()

    def start(self):
        self.highest, self.held = (ADVISORY, 0), set()

    def __call__(self, execute, sql, parameters, many, context):
        if transaction.get_autocommit() or not connection.connection.info.transaction_status:
            self.start()
        result = execute(sql, parameters, many, context)
        for lock in self.locks(sql, parameters, context["cursor"]):
            # A decision's row is another row, so the ledger may follow those of a locked segment.
            is_late = lock < self.highest and (lock[0], self.highest[0]) != (LEDGER, OTHER)
            if is_late and lock not in self.held:
                self.faults.append((lock, self.highest, sql[:200]))
            self.held.add(lock)
            self.ranks_seen.add(lock[0])
            self.highest = max(self.highest, lock)
        return result

    def locks(self, sql, parameters, cursor):
        if "pg_advisory_xact_lock" in sql and parameters[0] != Lock.STORAGE:
            return [(LEDGER if parameters[0] == Lock.LEDGER else ADVISORY, 0)]
        if (found := LOCKING.search(sql)) and found[1] == "segment":
            rows = cursor.fetchall()
            if rows:
                cursor.scroll(0, "absolute")
            return [(SEGMENT, row[0]) for row in rows]
        if found:
            return [(TABLES.get(found[1], OTHER), 0)]
        found = WRITING.match(sql)
        if found and found[1] not in ("job", "segment", "documentversion"):
            return [(TABLES.get(found[1], OTHER), 0)]
        return []


@contextmanager
def witnessed():
    witness = Witness()
    with connection.execute_wrapper(witness):
        yield witness


def test_the_witness_sees_a_wrong_order(transactional_db, document):
    first, second, _ = document.segments.order_by("pk")
    with witnessed() as witness, transaction.atomic():
        for segment in (second, first):
            list(document.segments.filter(pk=segment.pk).select_for_update())
        document.project.lock()
    assert [fault[0] for fault in witness.faults] == [(SEGMENT, first.pk), (PROJECT, 0)]


@pytest.mark.slow
def test_every_writer_keeps_the_order(transactional_db, document, project, admin, expert):
    leaflet = add_leaflet(project, admin)
    with witnessed() as witness:
        pick(target_of(document, "fr"), admin, "guichet")
        answer(leaflet, expert, WINDOW, TICKET)
        target = target_of(document, "fr", 2)
        target = editing.save_text(target, admin, "Le train part.", target.version, approve=True)
        unit = memory.own_memory(project).units.get()
        memory_upkeep.correct_unit(unit, unit.source, "Le train s'en va.", admin)
        review.send_back(target, admin, "When?")
        grammar = grammars.add_grammar(project, "fr")
        grammars.switch_grammar(grammar, True)
        grammars.save_grammar(grammar, "Ours", f"{grammar.text}\n", grammar.version)
        grammars.delete_grammar(grammar)
        segmentation.split(document.segments.get(position=3), 11, admin)
        segmentation.merge_with_next(document.segments.get(position=3), admin)
        version = versions.add_version(document, "guide.txt", f"Hello.\n{GUIDE}".encode(), admin)
        versions.undo_version(version, admin)
        projects.add_language(project, "es")
        training.activate(project, project.model)
        run_jobs()
        documents.delete_document(leaflet)
    assert witness.faults == [], "\n".join(map(str, witness.faults))
    assert witness.ranks_seen == set(range(6))


@pytest.mark.django_db(transaction=True)
def test_nobody_waits_for_the_row_of_a_job(bare_project):
    first = jobs.enqueue(bare_project, DraftWanted())
    with psycopg.connect(**connection.get_connection_params()) as other, transaction.atomic():
        other.execute("SELECT FROM translation_job FOR UPDATE")
        connection.cursor().execute("SET LOCAL lock_timeout = 1")
        assert jobs.enqueue(bare_project, DraftWanted()) != first
    assert Job.objects.count() == 2
