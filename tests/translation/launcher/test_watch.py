from itertools import pairwise
from types import SimpleNamespace

from engine.errors import InputError
from translation.launcher.watch import PAUSES, SHORT_LIFE, Keeper


class Mayfly:
    """A part that lives for a set time, by the test's clock."""

    name, log = "web", "web.log"

    def __init__(self, clock, life):
        self.clock, self.life, self.starts = clock, life, [clock.now]

    @property
    def is_running(self):
        return self.clock.now < self.starts[-1] + self.life

    def start(self):
        self.starts.append(self.clock.now)
        if not self.life:
            raise InputError("It did not start.")


def pauses_of(life, deaths):
    clock, lines = SimpleNamespace(now=0), []
    part = Mayfly(clock, life)
    keeper = Keeper(part, lines.append, clock.now)
    while len(part.starts) <= deaths:
        clock.now += 1
        keeper.check(clock.now)
    return [later - start - life for start, later in pairwise(part.starts)], lines


def test_a_part_that_has_lived_a_while_is_started_again_at_once():
    pauses, lines = pauses_of(SHORT_LIFE + 1, deaths=8)
    assert pauses == [0] * 8
    assert lines == ["The web process stopped; starting it again (see web.log)."] * 8


def test_a_part_that_keeps_dying_waits_longer_each_time_but_is_never_given_up():
    assert pauses_of(1, deaths=7)[0] == [0, 0, 1, 2, 5, 5, 5]


def test_why_a_part_did_not_start_is_told():
    assert "It did not start." in pauses_of(0, deaths=len(PAUSES))[1]
