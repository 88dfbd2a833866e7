"""Run as a script by `isolation`: a request on standard input, and a table or an error on standard output."""

import os
import pickle
import sys
from pathlib import Path
from types import ModuleType


def main() -> None:
    # The package's own start loads the samplers and the figures, which would triple the wait.
    package = sys.modules["bvs_core"] = ModuleType("bvs_core")
    package.__path__ = [str(Path(__file__).parents[2])]
    from bvs_core.datasets.files import limits
    from bvs_core.datasets.files.formats.parsing import parse
    from bvs_core.datasets.files.table import Options
    from bvs_core.errors import InputError

    content, options, in_force = pickle.load(sys.stdin.buffer)
    vars(limits).update(in_force)
    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # whatever a library prints stays out of the answer
        try:
            pickle.dump(parse(content, Options(**options)), output, pickle.HIGHEST_PROTOCOL)
        except InputError as error:
            pickle.dump(error, output)


if __name__ == "__main__":
    main()
