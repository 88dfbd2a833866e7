"""A scenario as versioned JSON.

The settings have their link parameters' names. Unlike a link, a file holds every one, so that a change of
default cannot alter it. Of an upload it holds only the word "upload".
"""

import json
from collections.abc import Iterator
from typing import Any

from .. import links
from ..datasets.simulation import Simulation
from ..errors import InputError, listed, quoted
from ..links import Draft, Parameter, Values
from ..scenario import Scenario
from ..settings import Configured

FORMAT = "bvs-lab-scenario"
VERSION = 4
MOST_BYTES = 100_000
# By version, the settings that it brought, with the values that a file from before it opens with.
_ADDED: dict[int, Values] = {
    2: {"beta": "", "beta0": 0},
    3: {"max_size": "unlimited", "jumps": True, "restarts": True, "refine": False, "log_y": False},
    4: {"always": "", "prior_odds": ""},
}


def _in_use(draft: Draft) -> Iterator[tuple[Parameter, Values]]:
    def of(owner: type[Configured], values: Values) -> Iterator[tuple[Parameter, Values]]:
        for parameter in links.parameters(owner).values():
            blocks = parameter.by_block if parameter.setting.per_block and draft.two_blocks else (parameter,)
            parts = parameter.parts if parameter.value(values) == links.LEARNED else ()
            yield from ((each, values) for each in (*blocks, *parts))

    yield links.data_choice(), draft.shared
    if draft.simulated:
        yield from of(Simulation, draft.shared)
    yield links.prior_choice(), draft.shared
    yield from of(draft.prior, draft.own)
    yield links.method_choice(draft.prior), draft.own
    yield from of(draft.method, draft.own)
    yield from of(Scenario, draft.shared)


def write(scenario: Scenario) -> str:
    draft, problems = Draft.read(links.to_link(scenario))
    if problems:
        raise InputError(f"Only what the dashboard can show can be saved. {problems[0]}")
    stored = {parameter.key: parameter.value(values) for parameter, values in _in_use(draft)}
    stored |= {key: links.as_text(value) for key, value in stored.items() if isinstance(value, tuple)}
    return json.dumps({"format": FORMAT, "version": VERSION, "settings": stored}, indent=2) + "\n"


def read(content: bytes) -> Draft:
    """A file's settings: all of them, or an `InputError`."""
    version, stored = _stored(content)
    given = {key: links.as_text(value) for key, value in stored.items()}
    newer = {key: value for later in range(version + 1, VERSION + 1) for key, value in _ADDED[later].items()}
    taken = {parameter.key for parameter, _ in _in_use(Draft.read(given)[0])}
    given = {key: links.as_text(value) for key, value in newer.items() if key in taken} | given
    draft = Draft.read(given)[0]
    for parameter, _ in _in_use(draft):
        if parameter.key not in given:
            raise InputError(f"The scenario file is damaged: the setting {parameter.key} is missing.")
        try:
            parameter.parse(given.pop(parameter.key))
        except InputError as error:
            raise InputError(f"In the scenario file, {error}") from None
    if given:
        names = listed(map(quoted, given))
        raise InputError(
            f"The scenario file has settings that its prior, method and data do not take: {names}."
        )
    stand_in = {"data": links.SIMULATED} if draft.uploaded else {}
    if clashes := Draft(draft.shared | stand_in, draft.by_prior).scenario()[1]:
        raise InputError(f"The scenario file's settings clash. {clashes[0].partition('. ')[0]}.")
    return draft


def _stored(content: bytes) -> tuple[int, dict[str, Any]]:
    """The file's version and settings."""
    if len(content) > MOST_BYTES:
        raise InputError(f"The file is over {MOST_BYTES // 1000} kB, far too large to be a scenario.")
    try:
        file = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError("The file is damaged or is not a scenario: it cannot be read as JSON.") from None
    if not isinstance(file, dict) or file.get("format") != FORMAT:
        raise InputError("The file is not a BVS Lab scenario. Choose one that the Save tab has made.")
    version, stored = file.get("version"), file.get("settings")
    if type(version) is not int or version < 1:
        raise InputError("The scenario file is damaged: it has no valid version number.")
    if version > VERSION:
        raise InputError(
            f"The scenario file is from a newer BVS Lab: its format is version {quoted(version, 9)}, and "
            f"this one reads up to {VERSION}. Update BVS Lab to open it."
        )
    if not isinstance(stored, dict) or not all(isinstance(one, str | int | float) for one in stored.values()):
        raise InputError("The scenario file is damaged: its settings must be numbers, words, true or false.")
    return version, stored
