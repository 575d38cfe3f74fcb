"""Senses, pairs of codes, and the harm that another language's text does to a good draft.

    python benchmarks/decide_once.py senses|tags|harm DATA SCORERS [--part PART] [OPTIONS]

SCORERS is the folder with score.py and score_sets.py. OPTIONS go to `manyways translate`.
Dictionaries are FreeDict's, from /usr/share/dictd.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from packing import parts

CODES = {"en": "eng", "fr": "fra", "de": "deu", "es": "spa"}
ENGINES = ("ONLINE-B", "GPT-4", "Aya23")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=MEASURES)
    parser.add_argument("data", type=Path)
    parser.add_argument("scorers", type=Path)
    parser.add_argument("--part", choices=["tuning", "held-out"], default="held-out")
    options, rest = parser.parse_known_args()
    sys.path.append(str(options.scorers))
    MEASURES[options.measure](options.data, options.part == "held-out", rest)


def senses(data: Path, held_out: bool, options: list[str]) -> None:
    """The first third of commute is the tuning part. Give --neural."""
    with (data / "commute" / "test.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = rows[len(rows) // 3 :] if held_out else rows[: len(rows) // 3]
    sources, french, right, wrong = ([row[name] for row in rows] for name in rows[0])
    for label, files in (("alone", []), ("given the French", [("--given=fr=", french)])):
        drafts = translate("de", sources, files, [*options, *dictionaries("de", "fr")])
        print(label, import_module("score_sets").senses(right, wrong, drafts))


def tags(data: Path, held_out: bool, options: list[str]) -> None:
    """Every third line of eurlex-tags is held out. The candidate is the bare reference."""
    scorer = import_module("score_sets")
    for language in ("de", "fr"):
        sources, references = (
            [line for n, line in enumerate(read(path)) if (n % 3 == 2) == held_out]
            for path in (data / "eurlex-tags" / f"dev.{code}" for code in ("en", language))
        )
        bare = [("--candidates=", list(map(scorer.untagged, references)))]
        print(language, scorer.tags(references, translate(language, sources, bare, options)))


def harm(data: Path, held_out: bool, options: list[str]) -> None:
    """Three engines' drafts of wmt24, given the other language's reference."""
    folder, edits = data / "wmt24", import_module("score").edits
    numbers = parts(folder)["rest" if held_out else "tuning"]

    def lines(name: str) -> list[str]:
        every = read(folder / name)
        return [every[number] for number in numbers]

    for language, other in (("de", "es"), ("es", "de")):
        engines = [("--candidates=", lines(f"engines/{name}.{language}")) for name in ENGINES]
        given = (f"--given={other}=", lines(f"test.{other}"))
        before, after = (
            translate(language, lines("test.en"), files, [*options, *dictionaries(language, other)])
            for files in (engines, [*engines, given])
        )
        rows = zip(before, after, lines(f"test.{language}"), strict=True)
        saved = [edits(old, wanted) - edits(new, wanted) for old, new, wanted in rows]
        better, worse = sum(each > 0 for each in saved), sum(each < 0 for each in saved)
        print(f"{language}: {better} better and {worse} worse of {len(saved)}")


def read(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").splitlines()


def dictionaries(first: str, second: str) -> list[str]:
    pairs = [("en", first), ("en", second), (first, second), (second, first)]
    return [
        f"--dictionary={a}-{b}=/usr/share/dictd/freedict-{CODES[a]}-{CODES[b]}.index"
        for a, b in pairs
    ]


def translate(
    language: str, sources: list[str], files: list[tuple[str, list[str]]], options: list[str]
) -> list[str]:
    """Each of `files` is a flag, and the lines of the file that it names."""
    with tempfile.TemporaryDirectory() as scratch:
        command = [Path(sys.executable).with_name("manyways"), "translate", "--from=en"]
        command += [f"--to={language}", *options]
        for number, (flag, lines) in enumerate(files):
            (path := Path(scratch, str(number))).write_text("\n".join(lines) + "\n", "utf-8")
            command.append(f"{flag}{path}")
        return subprocess.check_output(command, input="\n".join(sources), text=True).splitlines()


MEASURES = {"senses": senses, "tags": tags, "harm": harm}

if __name__ == "__main__":
    main()
