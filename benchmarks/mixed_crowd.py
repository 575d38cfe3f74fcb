"""A crowd that confirms, picks, splits, merges, uploads versions, adds languages and deletes.

It runs against a real `manyways up`, and fails on any deadlock, server error or traceback.

    python -m benchmarks.mixed_crowd [--seconds 300] [--people 12] [--seed 1]
"""

import argparse
import shutil
import sys
import tempfile
import time
from pathlib import Path

from tests.faults.mixed_crowd import ACTS, MixedCrowd
from tests.installation import Installation

STATISTICS_LAG = 11  # seconds within which an idle connection hands in its counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--people", type=int, default=12)
    parser.add_argument("--seed", default="1")
    given = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="manyways-crowd-"))
    installation = Installation(folder, "--no-demo").start()
    try:
        crowd = MixedCrowd(installation, given.seed, given.people).run(given.seconds)
        time.sleep(STATISTICS_LAG)
        faults = crowd.faults()
    finally:
        installation.stop()
    print(f"{'':16}{'done':>8}{'refused':>9}")
    for act in ACTS:
        print(f"{act:16}{crowd.done[act]:8,}{crowd.refused[act]:9,}")
    print(f"{'all':16}{crowd.done.total():8,}{crowd.refused.total():9,}")
    if faults:
        sys.exit("\n".join([*faults, f"The data and the logs are kept in {folder}."]))
    print("No deadlock, no server error and no traceback.")
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
