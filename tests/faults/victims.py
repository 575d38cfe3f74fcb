"""Ways to `kill -9` a part of an installation. Each says whether it found its victim."""

import time
from contextlib import suppress

import psutil
import psycopg

from tests.installation import is_alive, wait_until
from translation.services.system.locks import Lock

HELD_JOBS = """
    SELECT substring(application_name FROM '-([0-9]+)@')::int, job.id FROM translation_job AS job
    JOIN pg_locks AS lock ON lock.objid = job.id AND locktype = 'advisory' AND classid = %s
    JOIN pg_stat_activity USING (pid)
    WHERE job.state = 'running' AND mode = 'ExclusiveLock' AND starts_with(application_name, %s)
"""
CLIENTS = """
    SELECT pid FROM pg_stat_activity
    WHERE backend_type = 'client backend' AND pid <> pg_backend_pid() ORDER BY pid
"""


class Killer:
    def __init__(self, installation, random):
        self.installation, self.random = installation, random
        self.kills = []  # (victim, the id of the job that it was running)

    def try_to_kill(self, victim):
        with suppress(psutil.NoSuchProcess, psycopg.OperationalError):
            if victim in ("edits", "drafts", "engines", "training"):
                return self._kill_in_mid_task(victim)
            if found := self._candidates(victim):
                return self._kill(self.random.choice(found), victim)
        return False

    def _candidates(self, victim):
        if victim == "backend":
            return [psutil.Process(pid) for (pid,) in self.installation.query(CLIENTS)]
        part = self.installation.part("web" if victim == "web process" else victim)
        if part and victim == "web process":
            return [each for each in part.children() if "worker" in " ".join(each.cmdline())]
        return part and [part]

    def _kill_in_mid_task(self, queue):
        """The worker is frozen first, so the job that it then holds cannot have ended since."""
        with self.installation.connect() as database:

            def jobs_by_worker():
                time.sleep(0.003)
                return dict(database.execute(HELD_JOBS, [Lock.JOB.value, queue]).fetchall())

            busy = next((pid for _ in range(30) for pid in jobs_by_worker()), None)
            if busy is None or not self._is_ours(worker := psutil.Process(busy)):
                return False
            worker.suspend()
            try:
                wait_until(lambda: worker.status() == psutil.STATUS_STOPPED, every=0.001)
                job = jobs_by_worker().get(worker.pid)
                return job is not None and self._kill(worker, queue, job)
            finally:
                with suppress(psutil.NoSuchProcess):
                    worker.resume()

    def _kill(self, process, victim, job=None):
        if not self._is_ours(process):
            return False
        process.kill()
        self.kills.append((victim, job))
        wait_until(lambda: not is_alive(process), every=0.01)
        return True

    def _is_ours(self, process):
        return is_alive(process) and self.installation.launcher.pid in (
            parent.pid for parent in process.parents()
        )
