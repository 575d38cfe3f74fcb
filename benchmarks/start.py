"""How long `make run` takes on a fresh clone, and at later starts.

    python benchmarks/start.py

It clones the last commit, so it needs git and a package index. pip's cache and the word lists'
are empty. Later starts come once the demo has been trained.
"""

import os
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

LATER_STARTS = 3
DEMO_SECONDS = 45


def start(clone: Path, stay: float = 0.0) -> float:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    environment = os.environ | {"XDG_CACHE_HOME": str(clone.parent / "cache")}
    command, started = ["make", "run", f"ARGS=--port {port}"], time.monotonic()
    with subprocess.Popen(
        command, cwd=clone, env=environment, stdout=subprocess.PIPE, text=True, process_group=0
    ) as make:
        if not any("Ctrl+C" in line for line in make.stdout):
            raise SystemExit("`make run` ended before it was ready.")
        seconds = time.monotonic() - started
        time.sleep(stay)
        os.killpg(make.pid, signal.SIGINT)
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch, "manyways")
        subprocess.run(["git", "clone", "--quiet", Path(__file__).parents[1], clone], check=True)
        print(f"A fresh clone: {start(clone, DEMO_SECONDS):.0f} s")
        print("Later starts:", *(f"{start(clone):.1f} s" for _ in range(LATER_STARTS)))


if __name__ == "__main__":
    main()
