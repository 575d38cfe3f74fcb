"""The worker: one Celery task runs any job, and a thread beside it keeps watch."""

import logging
import os
import socket
import threading
import time
from collections.abc import Callable
from functools import partial

from celery.signals import worker_ready
from django.db import Error as DatabaseError
from django.db import close_old_connections, connection

from engine.neural.runtime import keep_pytorch_out
from engine.warm_up import warm_up
from translation.backup import schedule
from translation.broker import RUN_JOB, app
from translation.deployment.trimming import start_trimming
from translation.models import Job, JobKind, Queue
from translation.services.drafts import adaptation, drafting, engine_calls, propagation
from translation.services.files import uploads
from translation.services.learning import comparison, induction, lead, starter_data, training
from translation.services.learning.training_run import clear_workspaces
from translation.services.managing import analysis, handovers, operations
from translation.services.people import notifications
from translation.services.repositories import connection as repositories
from translation.services.repositories import syncing, webhooks
from translation.services.resources import (
    encoder,
    free_dictionaries,
    memory_upkeep,
    neural_setup,
    term_changes,
)
from translation.services.revising import checking, habits, repeats, term_proposals
from translation.services.system import jobs, leftovers, workers

log = logging.getLogger(__name__)

ENGINES_AT_ONCE = 12
SECONDS_BETWEEN_ROUNDS = 30  # of the repositories and webhooks that are due
SECONDS_BETWEEN_SWEEPS = 8  # for the files of killed processes, and a backup that is due
# When the cores are busy, whatever a revisor is waiting for goes first.
NICENESS = {Queue.EDITS: 7, Queue.DRAFTS: 12, Queue.ENGINES: 10, Queue.TRAINING: 19}

SECONDS_BETWEEN_RISKS, SECONDS_AFTER_FAILED_MAIL = 300, 60


def _in_turn(*handlers: jobs.Handler) -> jobs.Handler:
    def handle(job: Job) -> None:
        for handler in handlers:
            handler(job)

    return handle


HANDLERS: dict[str, jobs.Handler] = {
    JobKind.PROPAGATE: propagation.propagate,
    JobKind.FOLLOW: propagation.follow_up,
    JobKind.DRAFT: _in_turn(drafting.run_drafting, handovers.announce_questions),
    JobKind.ADAPT: _in_turn(
        handovers.announce_progress,
        term_proposals.find_corrections,
        adaptation.adapt,
        habits.learn_habits,
    ),
    JobKind.CHECK: checking.check_document,
    JobKind.REPEAT: repeats.spread_further,
    JobKind.READ: uploads.run_upload,
    JobKind.LOAD: uploads.run_upload,
    JobKind.OPERATE: operations.run_operation,
    JobKind.IMPORT: uploads.run_upload,
    JobKind.TERMS: term_changes.follow_change,
    JobKind.ASK: engine_calls.ask_engine,
    JobKind.FETCH: starter_data.run_fetch,
    JobKind.SYNC: syncing.run_sync,
    JobKind.WEBHOOK: webhooks.run_deliveries,
    JobKind.INSTALL: neural_setup.run_install,
    JobKind.ENCODER: encoder.run_install,
    JobKind.FREEDICT: free_dictionaries.run_install,
    JobKind.MEASURE: lead.measure_lead,
    JobKind.INDUCE: induction.run_induction,
    JobKind.REVERSE: memory_upkeep.run_reversal,
    JobKind.TRAIN: training.run_training,
    JobKind.COMPARE: comparison.run_comparison,
    JobKind.ANALYSE: analysis.run_analysis,
}


@app.task(name=RUN_JOB)
def run_job(job_id: int) -> None:
    close_old_connections()
    jobs.run_in_turn(job_id, HANDLERS)


def serve(queue: Queue) -> None:
    os.nice(NICENESS[queue])
    start_trimming()
    name = f"{queue.value}-{os.getpid()}@{socket.gethostname()}"
    os.environ.setdefault("PGAPPNAME", name)  # as the database lists its connections
    watch = threading.Thread(target=_keep_watch, args=(name, queue), daemon=True)
    worker_ready.connect(lambda **_: watch.start(), weak=False)
    if queue in (Queue.EDITS, Queue.DRAFTS):
        warm_up()
    if queue == Queue.ENGINES:
        keep_pytorch_out()
        post = threading.Thread(target=_keep_telling, daemon=True)
        worker_ready.connect(lambda **_: post.start(), weak=False)
    if queue == Queue.DRAFTS:
        worker_ready.connect(lambda **_: drafting.get_ready(), weak=False)
    # Elsewhere one job at a time: the engine spreads its own work over the cores.
    threads = ["--pool=threads", f"--concurrency={ENGINES_AT_ONCE}"]
    options = threads if queue == Queue.ENGINES else ["--pool=solo"]
    options += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(
        ["--quiet", "worker", f"--queues={queue.value}", f"--hostname={name}", *options]
    )


def _keep_watch(name: str, queue: Queue) -> None:
    """Does each chore when it is due. One that fails is tried again at the next pulse."""
    chores = _chores(name, queue)
    due = dict.fromkeys(chores, 0.0)
    while True:
        for chore, seconds in chores.items():
            try:
                if time.monotonic() >= due[chore]:
                    chore()
                    due[chore] = time.monotonic() + seconds
            except DatabaseError as error:
                log.warning("The database does not answer: %s", error)
                connection.close()
            except OSError as error:
                log.warning("The storage cannot be used: %s", error)
        time.sleep(workers.PULSE.total_seconds())


def _chores(name: str, queue: Queue) -> dict[Callable[[], object], float]:
    """What a queue's workers do besides jobs, with the seconds between two times."""
    chores: dict[Callable[[], object], float] = {
        partial(workers.report_alive, name, queue): workers.REPORT_EVERY.total_seconds(),
        partial(jobs.requeue_lost, queue): 0,
    }
    if queue == Queue.TRAINING:
        chores[schedule.start_if_due] = SECONDS_BETWEEN_SWEEPS
        chores[leftovers.clear_leftovers] = SECONDS_BETWEEN_SWEEPS
        chores[clear_workspaces] = SECONDS_BETWEEN_SWEEPS
        chores[jobs.delete_finished] = SECONDS_BETWEEN_ROUNDS
    if queue == Queue.ENGINES:
        chores[repositories.request_due_syncs] = SECONDS_BETWEEN_ROUNDS
        chores[webhooks.request_due_deliveries] = SECONDS_BETWEEN_ROUNDS
    return chores


def _keep_telling() -> None:
    """Has a thread of its own, since a mail server can keep it waiting."""
    next_risks = 0.0
    while True:
        pause = workers.PULSE.total_seconds()
        try:
            if time.monotonic() >= next_risks:
                handovers.announce_risks()
                next_risks = time.monotonic() + SECONDS_BETWEEN_RISKS
            if not notifications.send_mail():
                pause = SECONDS_AFTER_FAILED_MAIL
        except DatabaseError as error:
            log.warning("The database does not answer: %s", error)
            connection.close()
        except Exception:  # or nobody would get mail until the worker is started again
            log.exception("Notifications could not be sent")
            pause = SECONDS_AFTER_FAILED_MAIL
        time.sleep(pause)
