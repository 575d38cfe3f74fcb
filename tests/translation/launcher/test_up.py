import os
import socket
import stat
from contextlib import suppress

import psutil
import pytest

from tests.installation import Installation, is_alive, manyways, wait_until
from translation.launcher.parts import LONGEST_LOG


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    home = tmp_path_factory.mktemp("private home")
    home.chmod(0o700)
    installation = Installation(home / "my data", "--no-demo").start()
    yield installation
    installation.stop()


@pytest.fixture
def installation(started):
    return started.ensure_running()


def parts(installation):
    return psutil.Process(installation.launcher.pid).children()


def test_it_prints_the_address_and_a_password(installation):
    assert installation.url in installation.welcome
    assert len(installation.password) >= 16
    assert installation.is_healthy()


def test_the_database_is_not_root_and_no_folder_was_opened_up(installation):
    (server,) = [part for part in parts(installation) if part.name() == "postgres"]
    assert server.uids().effective != 0
    assert not server.net_connections("inet")
    for folder in (installation.folder, installation.folder.parent):
        assert stat.S_IMODE(folder.stat().st_mode) == 0o700
        assert folder.stat().st_uid == os.geteuid()


def test_a_second_start_on_the_folder_is_refused(installation):
    second = manyways("up", "--data", installation.folder, "--port", installation.port)
    assert second.returncode != 0
    assert second.stderr == f"Manyways is already running on {installation.folder}.\n"
    assert installation.is_healthy()


def test_parts_that_die_are_started_again(installation):
    killed, earlier = parts(installation), installation.processes()
    for part in killed:
        part.kill()
    wait_until(lambda: len(set(parts(installation)) - set(killed)) == len(killed))
    wait_until(installation.is_healthy)
    assert not any(is_alive(process) for process in earlier)  # nor Gunicorn's, holding the port


def test_a_restart_clears_temporary_files_and_a_long_log_is_set_aside(installation):
    left = installation.folder / "scratch/worker-training/half a model"
    left.touch()
    wait_until(lambda: installation.part("training")).kill()
    wait_until(lambda: not left.exists())
    log = installation.folder / "logs/web.log"
    with log.open("ab") as file:
        file.write(b"A line.\n" * (LONGEST_LOG // 8))
    wait_until(lambda: log.stat().st_size < LONGEST_LOG)
    assert log.with_suffix(".log.1").stat().st_size >= LONGEST_LOG


@pytest.mark.parametrize("everything", [False, True])
def test_it_starts_after_kill_9(installation, everything):
    earlier, password = installation.processes(), installation.password
    installation.launcher.kill()
    installation.launcher.wait()
    killed = earlier if everything else []
    for process in killed:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    wait_until(lambda: not any(map(is_alive, killed)))
    assert installation.is_healthy() != everything  # the parts serve on without their launcher
    installation.start()
    assert installation.is_healthy()
    assert installation.password == password
    assert not any(is_alive(process) for process in earlier)


def test_ctrl_c_stops_everything_and_a_password_can_then_be_reset(installation):
    processes = installation.processes()
    assert installation.stop() == 0
    assert not any(is_alive(process) for process in processes)
    reset = manyways("password", "admin", "--data", installation.folder)
    assert len(reset.stdout.strip()) == 16


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = manyways("up", "--data", tmp_path, "--port", port)
    assert result.returncode != 0
    assert f"127.0.0.1:{port} (address already in use)" in result.stderr
