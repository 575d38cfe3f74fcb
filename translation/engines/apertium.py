"""Apertium, as installed on this machine."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Sequence
from functools import cached_property

from babel.core import get_global

from engine.languages import base_language
from translation.engines.errors import BatchRefused, EngineError
from translation.engines.interface import Engine, LanguagePair, Query
from translation.engines.settings import timeout
from translation.engines.varieties import subtags

_MODE = re.compile(r"([a-z]{2,3})-([a-z]{2,3})(?:_(\w+))?")
_ALSO_SERVED_BY = dict.fromkeys(("hr", "bs", "sr", "sh", "cnr"), ("hbs",))
_ALSO_SERVED_BY |= {"no": ("nb",), "nb": ("no",), "tl": ("fil",)}
_PARAGRAPH = re.compile(r"<p>(.*?)</p>", re.DOTALL)


class Apertium(Engine):
    kind, label = "apertium", "Apertium"
    summary = "Rule-based, with the language pairs that are installed on this server."
    settings = (timeout(60),)
    is_local = reads_tags = True
    batch_texts, batch_characters = 200, 50_000

    def supports(self, pair: LanguagePair) -> bool:
        return bool(self._modes_for(pair))

    def translate_batch(self, queries: Sequence[Query], pair: LanguagePair) -> list[list[str]]:
        page = "".join(f"<p>{query.text}</p>\n" for query in queries)
        output = self._run(["-u", "-f", "html-noent", self._modes_for(pair)[0]], page)
        texts = _PARAGRAPH.findall(output)
        if len(texts) != len(queries):
            raise BatchRefused("Apertium gave no translation of a segment.")
        # A dropped word leaves its space behind.
        return [
            [text if "  " in query.text else re.sub(" {2,}", " ", text)]
            for query, text in zip(queries, texts, strict=True)
        ]

    def _modes_for(self, pair: LanguagePair) -> list[str]:
        """The mode for the target's own variety first, then the plain one."""
        source, target = (_names(language) for language in pair)
        modes = [m for m in self._modes if _short(m[1]) in source and _short(m[2]) in target]
        # Croatian is the variety `HR` of `hbs`.
        own = {*subtags(pair.target), target[0].upper()}
        modes.sort(key=lambda m: (target.index(_short(m[2])), m[3] not in own, bool(m[3])))
        return [mode[0] for mode in modes]

    def forget(self) -> None:
        vars(self).pop("_modes", None)

    @cached_property
    def _modes(self) -> list[re.Match[str]]:
        return [mode for name in self._run(["-l"], "").split() if (mode := _MODE.fullmatch(name))]

    def _run(self, arguments: list[str], text: str) -> str:
        program, seconds = shutil.which("apertium"), int(self.values["timeout"])
        if program is None:
            raise EngineError("Apertium is not installed on the server.")
        with subprocess.Popen(
            [program, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={"PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C.UTF-8"},
            start_new_session=True,  # it is a pipeline, all of which must end on a time-out
        ) as process:
            try:
                output, _ = process.communicate(text.encode(), seconds)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                raise EngineError(f"Apertium did not finish in {seconds} s.") from None
        if process.returncode:
            raise BatchRefused(f"Apertium stopped with status {process.returncode}.")
        return output.decode(errors="replace")


def _names(language: str) -> list[str]:
    base = base_language(language)
    return [base, *_ALSO_SERVED_BY.get(base, ())]


def _short(code: str) -> str:
    """`spa` gives `es`."""
    if code in ("hbs", "sh"):
        return "hbs"
    return base_language(get_global("language_aliases").get(code, code))
