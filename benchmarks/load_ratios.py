"""The cost and the capacity of this checkout, as ratios to an older one's on the same machine.

    python benchmarks/load_ratios.py OLD_CHECKOUT DATA/libreoffice-help MODEL_FOLDER

It runs `costs.py` and `capacity.py` on each in turn. OLD_CHECKOUT can come from `git archive`.
Nothing else may use the machine meanwhile.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# By figure: its label, and the factor that gives the label's unit.
FIGURES = {
    "waited": ("Confirm and move on: ms waited", 1000),
    "confirmation": ("The same: ms of CPU", 1000),
    "idle": ("Idle: % of a core", 100),
    "idle with a page": ("The same with a page open", 100),
    "PSS": ("Memory after the work: MB of PSS", 1),
    "RSS": ("The same: MB of RSS, summed", 1),
    "drafting": ("Drafting the document: s of CPU", 1),
    "revisors": ("Revisors held", 1),
    "while drafting": ("The same while the neural model drafts", 1),
    "while tuning": ("The same while it is tuned", 1),
}
Figures = dict[str, float]


def run_in(checkout: Path, *arguments: object) -> None:
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    subprocess.run(
        [sys.executable, *map(str, arguments)], env=environment, cwd=checkout, check=True
    )


def measure(checkout: Path, script: str, *arguments: object) -> Figures:
    """This checkout's script drives either release. It gives no figures if it fails."""
    print(f"\n=== {script} on {checkout}", flush=True)
    with tempfile.NamedTemporaryFile() as figures:
        environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
        command = [sys.executable, HERE / script, *map(str, arguments), "--json", figures.name]
        subprocess.run(command, env=environment, check=False)
        return json.loads(figures.read() or "{}")


def report(old: Figures, new: Figures) -> None:
    print(f"\n{'':42}{'older':>9}{'this':>9}{'ratio':>7}")
    for name, (label, unit) in FIGURES.items():
        before = old.get("revisors" if name.startswith("while") else name)
        if before and name in new:
            print(f"{label:42}{unit * before:9.1f}{unit * new[name]:9.1f}{new[name] / before:7.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("corpus", type=Path, help="a folder with test.* and train.*")
    parser.add_argument("model", type=Path, help="trained on it, into German and any others")
    parser.add_argument("--neural", metavar="MODEL", help="a name, or a full path")
    parser.add_argument("--only", choices=["costs", "capacity"])
    parser.add_argument("--small", action="store_true", help="only to see that it runs")
    given = parser.parse_args()
    costs, capacity = [given.corpus, given.model], [given.corpus, given.model]
    if given.small:
        costs += ["--strings=40", "--confirmations=3", "--idle=2"]
        capacity += ["--words=500", "--seconds=6", "--most=4"]
    old, new, start = {}, {}, 4 if given.small else 50
    for checkout in (given.old, HERE.parent):
        run_in(checkout, "-c", "from engine.warm_up import warm_up; warm_up()")
    if given.only != "capacity":
        old |= measure(given.old, "costs.py", *costs)
        new |= measure(HERE.parent, "costs.py", *costs)
        report(old, new)
    if given.only != "costs":
        old |= measure(given.old, "capacity.py", *capacity, f"--start={start}")
        start = round(old.get("revisors", start))
        beside = [f"--beside={given.neural}", f"--start-beside={start}"] if given.neural else []
        new |= measure(HERE.parent, "capacity.py", *capacity, f"--start={start}", *beside)
        report(old, new)


if __name__ == "__main__":
    main()
