"""A table from the matrices in a MATLAB .mat file."""

import io
import subprocess
import sys

import numpy as np

from ...arrays import Floats
from ...errors import InputError, listed
from . import limits, matlab_child
from .table import Table


def _matrices(content: bytes) -> dict[str, Floats]:
    """scipy's reader can crash on a damaged file, which must not take a class's server with it."""
    if content.startswith(b"MATLAB 7.3"):
        raise InputError("This is a version 7.3 .mat file. In MATLAB, save it again with save(…, '-v7').")
    damaged = InputError("The .mat file is damaged. Save it again with save(…, '-v7'), or as CSV.")
    command = [
        sys.executable,
        "-P",
        matlab_child.__file__,
        str(limits.MOST_CELLS),
        str(limits.MOST_UNPACKED_BYTES),
    ]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=120, check=False)
    except subprocess.TimeoutExpired:
        raise damaged from None
    if child.returncode == matlab_child.TOO_MANY_CELLS:
        limits.check_cells(limits.MOST_CELLS + 1)
    if child.returncode == matlab_child.TOO_LARGE:
        limits.check_unpacked(limits.MOST_UNPACKED_BYTES + 1)
    try:
        with np.load(io.BytesIO(child.stdout)) as packed:
            names, *arrays = (packed[key] for key in packed.files)
    except (EOFError, ValueError):
        raise damaged from None
    return {str(name): array for name, array in zip(names, arrays, strict=True) if array.ndim == 2}


def read_matlab(content: bytes) -> Table:
    """X and y, in any letter case; without them, every matrix as long as the longest vector."""
    matrices = _matrices(content)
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
