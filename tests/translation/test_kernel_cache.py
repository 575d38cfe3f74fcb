import os
import tempfile

import pytest

import engine
from engine.errors import InputError
from translation.kernel_cache import provide_kernel_cache


@pytest.fixture(autouse=True)
def variables(monkeypatch, tmp_path):
    """Nothing can be made below a file, not even by root: neither the package nor the home."""
    (tmp_path / "file").touch()
    variables = {"HOME": str(tmp_path / "file/home")}
    monkeypatch.setattr(os, "environ", variables)
    monkeypatch.setattr(engine, "__file__", str(tmp_path / "file/engine/__init__.py"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return variables


def test_numba_is_left_to_use_a_home_that_it_can_write_to(variables, tmp_path):
    variables["HOME"] = str(tmp_path)
    provide_kernel_cache()
    assert "NUMBA_CACHE_DIR" not in variables


def test_without_a_home_it_gets_a_private_folder_and_no_other(variables, tmp_path):
    provide_kernel_cache()
    (folder,) = tmp_path.glob("*-kernels")
    assert variables.pop("NUMBA_CACHE_DIR") == str(folder)
    folder.chmod(0o777)
    with pytest.raises(InputError, match="is not private"):
        provide_kernel_cache()
