"""Keeping a running installation up: dead parts, long logs and the disk."""

import time
from collections.abc import Callable, Sequence
from typing import NoReturn

from django.conf import settings

from engine.errors import InputError
from translation.data_folder import DataFolder
from translation.launcher.ballast import tend_ballast
from translation.launcher.parts import Part
from translation.services.system import space

Say = Callable[[str], None]
SECONDS_BETWEEN_LOOKS = 0.5
SHORT_LIFE = 5.0  # seconds
PAUSES = (0, 0, 0, 1, 2, 5)  # seconds before a start, by the short lives in a row before it


class Keeper:
    """Starts a part again at once, unless it keeps dying."""

    def __init__(self, part: Part, log: Say, now: float) -> None:
        self.part, self.log = part, log
        self.started_at, self.short_lives = now, 0
        self.due: float | None = None

    def check(self, now: float) -> None:
        if self.part.is_running:
            return
        if self.due is None:
            self.log(
                f"The {self.part.name} process stopped; starting it again (see {self.part.log})."
            )
            self.short_lives = self.short_lives + 1 if now < self.started_at + SHORT_LIFE else 0
            self.due = now + PAUSES[min(self.short_lives, len(PAUSES) - 1)]
        if now >= self.due:
            self.started_at, self.due = now, None
            try:
                self.part.start()
            except (InputError, OSError) as error:
                self.log(str(error))


def watch(folder: DataFolder, parts: Sequence[Part], log: Say) -> NoReturn:
    keepers, was_full = [Keeper(part, log, time.monotonic()) for part in parts], False
    while True:
        if not settings.DATABASE_URL:
            tend_ballast(folder)
        if space.is_full() != was_full:
            was_full = not was_full
            log(
                "The disk is full: work can be read, but no more is stored until there is room."
                if was_full
                else "The disk has room again."
            )
        for keeper in keepers:
            keeper.part.rotate_log()
            keeper.check(time.monotonic())
        time.sleep(SECONDS_BETWEEN_LOOKS)
