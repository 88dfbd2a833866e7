"""A short script that gives a scenario's numbers."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

import bvs_core

from ..datasets.simulation import Simulation
from ..errors import InputError
from ..scenario import Scenario
from ..settings import Configured, declared

_WIDTH = 88


def script(scenario: Scenario, level: float = 0.95) -> str:
    """It names only the settings that differ from their defaults."""
    method = scenario.method
    usual_method = method == scenario.prior.methods[0]()
    given = ["data", "prior"] if usual_method else ["data", "prior", "method"]
    lines = [
        "import bvs_core as bvs",
        *dict.fromkeys(
            f"import {type(each).__module__}" for each in (scenario.prior, method) if not _is_exported(each)
        ),
        "",
        _data(scenario),
        *["data = data.logged()"] * (scenario.log_y and "log_y" not in scenario.idle()),
        _line("prior", _maker(scenario.prior), [], _changed(scenario.prior)),
        *([] if usual_method else [_line("method", _maker(method), [], _changed(method))]),
        _line("post", "bvs.fit", given, _changed(replace(scenario, log_y=False)) | _odds(scenario)),
        f"print(post.summary({'' if level == 0.95 else f'level={level!r}'}).to_string())",
    ]
    return "\n".join(lines) + "\n"


def _odds(scenario: Scenario) -> dict[str, Any]:
    return {"prior_odds": dict(scenario.prior_odds)} if scenario.prior_odds else {}


def _is_exported(item: Configured) -> bool:
    return getattr(bvs_core, type(item).__name__, None) is type(item)


def _maker(item: Configured) -> str:
    return f"{'bvs' if _is_exported(item) else type(item).__module__}.{type(item).__name__}"


def _data(scenario: Scenario) -> str:
    data = scenario.data
    if isinstance(data, str):
        return _line("data", "bvs.load_dataset", [repr(data)], {})
    if isinstance(data, Simulation):
        return _line(
            "data", "bvs.simulate", [], _changed(data) | ({"seed": scenario.seed} if scenario.seed else {})
        )
    if data.origin is None:
        raise InputError("These data were not read from a file, so no script can read them again.")
    return _line("data", "bvs.read_table", [repr(data.origin.file)], data.origin.arguments)


def _changed(item: Configured) -> dict[str, Any]:
    usual = type(item)()
    return {
        name: getattr(item, name) for name in declared(item) if getattr(item, name) != getattr(usual, name)
    }


def _line(target: str, function: str, given: list[str], named: Mapping[str, Any]) -> str:
    arguments = [*given, *(f"{name}={_literal(value)}" for name, value in named.items())]
    start = f"{target} = {function}("
    line = f"{start}{', '.join(arguments)})"
    return line if len(line) <= _WIDTH else "\n".join([start, *(f"    {one}," for one in arguments), ")"])


def _literal(value: Any) -> str:
    if isinstance(value, Configured):
        return (
            f"bvs.{type(value).__name__}({', '.join(repr(getattr(value, name)) for name in declared(value))})"
        )
    if isinstance(value, tuple | list) or np.ndim(value):
        return f"[{', '.join(map(_literal, value))}]"
    return repr(value.item() if isinstance(value, np.generic) else value)
