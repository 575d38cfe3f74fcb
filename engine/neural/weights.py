"""Reading a checkpoint's weights as NumPy arrays, without PyTorch.

Most OPUS-MT repositories hold only `pytorch_model.bin`, which is a pickle. Its calls are never
made: the few names that describe tensors get stand-ins, and any other name is refused.
"""

import pickle
import zipfile
import zlib
from collections import OrderedDict
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
import safetensors
from numpy.typing import NDArray

from engine.neural.errors import UnsupportedModel

Weights = dict[str, NDArray[np.float32]]
WEIGHT_FILES = ("model.safetensors", "pytorch_model.bin")  # the first is preferred

_TYPES = {"F32": "<f4", "F16": "<f2", "BF16": "<u2", "F64": "<f8", "I64": "<i8"}
_STORAGES = {"Float": "F32", "Half": "F16", "BFloat16": "BF16", "Double": "F64", "Long": "I64"}
_DAMAGE = (
    *(pickle.PickleError, zipfile.BadZipFile, zlib.error, safetensors.SafetensorError),
    *(ValueError, TypeError, LookupError, AttributeError, EOFError, StopIteration),
    *(OverflowError, MemoryError, RuntimeError),
)


def read_weights(path: Path) -> Weights:
    try:
        if path.suffix == ".safetensors":
            return {
                name: _floats(tensor["data"], tensor["dtype"]).reshape(tensor["shape"])
                for name, tensor in safetensors.deserialize(path.read_bytes())
            }
        with path.open("rb") as file:
            is_zip = file.read(2) == b"PK"
            file.seek(0)
            tensors, storages = _read_zip(file) if is_zip else _read_legacy(file)
        return {name: tensor.of(storages[tensor.storage]) for name, tensor in tensors.items()}
    except UnsupportedModel:
        raise
    except _DAMAGE:
        raise UnsupportedModel(f"{path.name} is damaged, or holds no model's weights.") from None


class _Tensor(NamedTuple):
    storage: str
    offset: int
    shape: tuple[int, ...]
    strides: tuple[int, ...]

    def of(self, values: NDArray[np.float32]) -> NDArray[np.float32]:
        """Unlike `as_strided`, the constructor refuses a view that leaves its buffer."""
        size = values.itemsize
        strides = [size * stride for stride in self.strides]
        return np.ndarray(self.shape, values.dtype, values, size * self.offset, strides)


class _TensorUnpickler(pickle.Unpickler):
    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file)
        self.types: dict[str, str] = {}  # of each storage

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("collections", "OrderedDict"):
            return OrderedDict
        if (module, name) == ("torch._utils", "_rebuild_tensor_v2"):
            return lambda *arguments: _Tensor(*arguments[:4])
        if (module, name) == ("torch._utils", "_rebuild_parameter"):
            return lambda tensor, *_: tensor
        if module == "torch" and name.removesuffix("Storage") in _STORAGES:
            return _STORAGES[name.removesuffix("Storage")]
        raise UnsupportedModel(f"The model's weights ask to run {module}.{name}, and are refused.")

    def persistent_load(self, reference: Any) -> str:
        _, kind, key, *_ = reference
        self.types[key] = kind
        return key


def _read_zip(file: IO[bytes]) -> tuple[dict[str, _Tensor], Weights]:
    """The format of PyTorch 1.6 and later: one pickle, and a member for each storage."""
    with zipfile.ZipFile(file) as archive:
        index = next(name for name in archive.namelist() if name.endswith("/data.pkl"))
        with archive.open(index) as member:
            unpickler = _TensorUnpickler(member)
            tensors = unpickler.load()
        folder = index.removesuffix(".pkl")
        return tensors, {
            key: _floats(archive.read(f"{folder}/{key}"), kind)
            for key, kind in unpickler.types.items()
        }


def _read_legacy(file: IO[bytes]) -> tuple[dict[str, _Tensor], Weights]:
    """The older format: three pickles of headers, the tensors, their storages' keys, the data."""
    for _ in range(3):
        _TensorUnpickler(file).load()
    unpickler = _TensorUnpickler(file)
    tensors, storages = unpickler.load(), {}
    for key in _TensorUnpickler(file).load():
        kind, count = unpickler.types[key], int.from_bytes(file.read(8), "little")
        storages[key] = _floats(file.read(count * np.dtype(_TYPES[kind]).itemsize), kind)
    return tensors, storages


def _floats(data: bytes, kind: str) -> NDArray[np.float32]:
    values = np.frombuffer(data, _TYPES[kind])
    if kind == "BF16":  # the upper half of a float32
        return (values.astype(np.uint32) << 16).view(np.float32)
    return values.astype(np.float32)
