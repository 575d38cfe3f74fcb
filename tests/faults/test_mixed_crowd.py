"""A few seconds of `benchmarks/mixed_crowd.py`."""

from tests.faults.mixed_crowd import MixedCrowd
from tests.installation import Installation


def test_a_mixed_crowd_meets_no_deadlock_no_server_error_and_no_traceback(tmp_path):
    installation = Installation(tmp_path, "--no-demo").start()
    try:
        crowd = MixedCrowd(installation, seed=1, people=6).run(acts=15)
        assert crowd.faults() == []
        assert {"confirm", "version", "split"} <= crowd.done.keys()
    finally:
        installation.stop()
