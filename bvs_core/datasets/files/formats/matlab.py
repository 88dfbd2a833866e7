"""A table from the matrices in a MATLAB .mat file."""

import io
import struct
import zlib

import numpy as np
from scipy import sparse

from ....arrays import Floats
from ....errors import InputError, listed
from .. import limits
from ..table import Options, Table

_COMPRESSED = 15
_NOT_NUMBERS = ("char", "cell", "struct", "object", "function", "opaque", "unknown")


def _check_unpacked(content: bytes) -> None:
    order, at, total = "<" if content[126:128] == b"IM" else ">", 128, 0
    while at + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, at)
        if kind == _COMPRESSED:
            unpacker = zlib.decompressobj()
            for start in range(at + 8, min(at + 8 + size, len(content)), 2**14):
                total += len(unpacker.decompress(content[start : min(start + 2**14, at + 8 + size)]))
                limits.check_unpacked(total, limits.MOST_UNPACKED_BYTES)
        at += 8 + size


def read_matlab(content: bytes, options: Options) -> Table:
    from scipy.io import loadmat, whosmat

    if content.startswith(b"MATLAB 7.3"):
        raise InputError("This is a version 7.3 .mat file. In MATLAB, save it again with save(…, '-v7').")
    shapes = {
        name: shape
        for name, shape, kind in whosmat(io.BytesIO(content))
        if kind not in _NOT_NUMBERS and len(shape) == 2
    }
    limits.check_cells(sum(int(rows) * int(columns) for rows, columns in shapes.values()))
    _check_unpacked(content)
    found = loadmat(io.BytesIO(content), variable_names=list(shapes))
    return _of_matrices(
        {name: found[name].toarray() if sparse.issparse(found[name]) else found[name] for name in shapes}
    )


def _of_matrices(matrices: dict[str, Floats]) -> Table:
    """X and y, in any letter case; without them, every matrix as long as the longest vector."""
    vectors = [name for name, matrix in matrices.items() if min(matrix.shape) == 1]
    if not vectors or len(matrices) < 2:
        held = listed(f"{name} ({' × '.join(map(str, matrix.shape))})" for name, matrix in matrices.items())
        raise InputError(
            f"The .mat file must hold a matrix X and a vector y, but it has {held or 'no numbers'}."
        )
    y = max(vectors, key=lambda name: (name == "y", name == "Y", matrices[name].size))
    n = matrices[y].size
    given = sorted(name for name in matrices if name.lower() == "x" and name != y)[:1]
    predictors = given or [name for name, matrix in matrices.items() if name != y and n in matrix.shape]
    if not predictors or n not in matrices[predictors[0]].shape:
        raise InputError(
            f"{y} has {n:,} values, and no matrix X has as many rows. Give one row of X for each."
        )
    names, columns, notes = [], [], []
    for name in [*predictors, y]:
        matrix = matrices[name]
        if matrix.dtype.kind not in "fiub":
            raise InputError(f"{name} holds complex values. Give real numbers.")
        if len(matrix) != n:
            notes += [f"{name} was turned on its side, to have a row for each value of {y}."] * (
                len(matrix) > 1
            )
            matrix = matrix.T
        stem = "x" if name == "X" else name
        names += [name] if matrix.shape[1] == 1 else [f"{stem}{j + 1}" for j in range(matrix.shape[1])]
        with np.errstate(invalid="ignore"):
            columns.append(matrix.astype(float))
    if unused := [name for name in matrices if name not in (*predictors, y)]:
        notes.append(f"Not used from the file: {listed(unused)}.")
    return Table(names, np.hstack(columns), np.arange(1, n + 1), notes=notes)
