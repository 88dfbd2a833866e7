"""python -m benchmarks [PART ...]"""

import argparse
import importlib
import platform

from bvs_core.engines.parallel import cores
from bvs_core.fitting import warm_up

PARTS = ("accuracy", "checks", "against_peers", "shrinkage", "scale", "growth", "slider", "classroom")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Run some benchmarks, or all.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no part is called {unknown.pop()}; choose from {', '.join(PARTS)}")
    print(f"{cores()} cores, {platform.system()} {platform.machine()}, Python {platform.python_version()}")
    warm_up()
    for part in parts:
        module = importlib.import_module(f"benchmarks.{part}")
        print(f"\n== {(module.__doc__ or part).splitlines()[0]}", flush=True)
        module.main()


if __name__ == "__main__":
    main()
