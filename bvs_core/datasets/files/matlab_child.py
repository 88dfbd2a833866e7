"""Run as a script: a .mat file on standard input, its numeric matrices as an .npz on standard output."""

import io
import struct
import sys
import zlib

import numpy as np
from scipy import sparse
from scipy.io import loadmat, whosmat

TOO_MANY_CELLS, TOO_LARGE = 3, 4
_COMPRESSED = 15
_NOT_NUMBERS = ("char", "cell", "struct", "object", "function", "opaque", "unknown")


def _unpacks_within(content: bytes, allowed: int) -> bool:
    order, at = "<" if content[126:128] == b"IM" else ">", 128
    while content.startswith(b"MATLAB") and at + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, at)
        if kind == _COMPRESSED:
            unpacker = zlib.decompressobj()
            for start in range(at + 8, min(at + 8 + size, len(content)), 2**14):
                allowed -= len(unpacker.decompress(content[start : min(start + 2**14, at + 8 + size)]))
                if allowed < 0:
                    return False
        at += 8 + size
    return True


def main(most_cells: int, most_unpacked: int) -> int:
    content = sys.stdin.buffer.read()
    shapes = {
        name: shape
        for name, shape, kind in whosmat(io.BytesIO(content))
        if kind not in _NOT_NUMBERS and len(shape) == 2
    }
    if sum(int(rows) * int(columns) for rows, columns in shapes.values()) > most_cells:
        return TOO_MANY_CELLS
    if not _unpacks_within(content, most_unpacked):
        return TOO_LARGE
    found = loadmat(io.BytesIO(content), variable_names=list(shapes))
    arrays = [found[name].toarray() if sparse.issparse(found[name]) else found[name] for name in shapes]
    packed = io.BytesIO()
    np.savez(packed, np.array(list(shapes), dtype=str), *arrays)
    sys.stdout.buffer.write(packed.getbuffer())
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
