"""Running `manyways` as a user would, and measuring it."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple


class Run(NamedTuple):
    lines: list[str]
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU), {self.megabytes:.0f} MB"


def manyways(*arguments: object, source: Path | None = None) -> Run:
    return run(Path(sys.executable).with_name("manyways"), *arguments, source=source)


def run(*command: object, source: Path | None = None) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        with (source or Path(os.devnull)).open("rb") as lines:
            process = subprocess.Popen(
                list(map(str, command)), stdin=lines, stdout=output, stderr=errors
            )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, seconds = (
            os.waitstatus_to_exitcode(status),
            time.perf_counter() - started,
        )
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(errors.read().decode())
        text = output.read().decode()
    cpu = usage.ru_utime + usage.ru_stime
    return Run(text.removesuffix("\n").split("\n"), seconds, cpu, usage.ru_maxrss / 1024)


def read_lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def write_lines(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    return path
