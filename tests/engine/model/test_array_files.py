import errno
from pathlib import Path

import numpy as np
import pytest

from engine.model.array_files import save_array


def test_the_file_is_the_one_that_numpy_writes(tmp_path):
    array = np.arange(12, dtype=np.float32).reshape(3, 4).T
    save_array(tmp_path / "ours.npy", array)
    np.save(tmp_path / "numpy.npy", array)
    assert (tmp_path / "ours.npy").read_bytes() == (tmp_path / "numpy.npy").read_bytes()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="This system has no /dev/full.")
def test_a_full_disk_is_an_error_with_its_number():
    with pytest.raises(OSError, check=lambda error: error.errno == errno.ENOSPC):
        save_array(Path("/dev/full"), np.zeros(3))
