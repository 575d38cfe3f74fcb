"""One person of `benchmarks/mixed_crowd.py`, beside real workers. With more, no seed repeats."""

from tests.faults.mixed_crowd import MixedCrowd
from tests.installation import Installation


def test_mixed_acts_meet_no_deadlock_no_server_error_and_no_traceback(tmp_path):
    installation = Installation(tmp_path, "--no-demo").start()
    try:
        crowd = MixedCrowd(installation, seed=1, people=1).run(acts=50)
        assert crowd.faults() == []
        assert {"confirm", "version", "split"} <= crowd.done.keys()
    finally:
        installation.stop()
