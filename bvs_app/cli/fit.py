"""`bvs-lab fit`: a file in, the summary out. Its flags follow from the declared settings."""

import argparse
import contextlib
import sys
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from bvs_core import links, read_table
from bvs_core.engines import Method
from bvs_core.errors import InputError, listed
from bvs_core.export.tables import csv_text
from bvs_core.links import Draft, Parameter, Values
from bvs_core.parts import Part
from bvs_core.posterior.selection import FDR, THRESHOLD, Rule
from bvs_core.posterior.sentence import result_sentence
from bvs_core.priors import PRIORS, Prior
from bvs_core.scenario import Scenario
from bvs_core.settings import Configured

from .output import say

USAGE = f"bvs-lab fit FILE [--response NAME] [--prior {'|'.join(PRIORS)}] [settings]"
_METHODS = {method.key: method for prior in PRIORS.values() for method in prior.methods}
_OWNERS: list[type[Prior | Method]] = [*PRIORS.values(), *_METHODS.values()]


def main(arguments: Sequence[str]) -> None:
    options = vars(_parser().parse_args(arguments))
    file, reader = options.pop("file"), {key: options.pop(key) for key in _READER if key in options}
    known = dict[str, Any]()
    for key in links.NAMING:  # they wait for the file's names
        if key in options:
            known[key] = _value(links.parameters(Scenario)[key], options.pop(key))
    rule = Rule.of(options.pop("threshold", None), options.pop("fdr", None))
    scenario = _scenario(options)
    post = replace(scenario, data=read_table(file, **reader), **known).fit()
    data = post.data
    if rule != Rule() and (reason := post.lacks(Part.INCLUSION)):
        say(f"{reason} So --threshold and --fdr have no effect.")
    about = f"Response: {data.response}. Rows: {data.n:,}. {post.prior.label} by {post.method.label}."
    say(about, *post.warnings, result_sentence(post, rule=rule))
    sys.stdout.write(csv_text(post.summary()))


def _flags(owner: type[Configured]) -> Iterator[Parameter]:
    for parameter in links.parameters(owner).values():
        yield from (parameter, *parameter.parts)


def _scenario(given: dict[str, str]) -> Scenario:
    draft = Draft({"prior": given.pop("prior")})
    prior = draft.prior
    method = draft.own["method"] = given.pop("method", prior.methods[0].key)
    if _METHODS[method] not in prior.methods:
        choices = " or ".join(one.key for one in prior.methods)
        raise InputError(f"--prior {prior.key} takes --method {choices}, not {method}.")
    _take(Scenario, given, draft.shared)
    _take(prior, given, draft.own)
    _take(draft.method, given, draft.own)
    for key in given:
        owners = [owner for owner in _OWNERS if any(flag.key == key for flag in _flags(owner))]
        kind, chosen = ("prior", prior.key) if issubclass(owners[0], Prior) else ("method", method)
        theirs = listed(owner.key for owner in owners)
        raise InputError(f"--{key} is a setting of another {kind} ({theirs}), not of --{kind} {chosen}.")
    scenario, clashes = draft.scenario()
    if clashes:
        raise InputError(f"{clashes[0].partition('. ')[0]}.")
    for key in sorted(scenario.method.idle_for(scenario.prior) & set(draft.own)):
        say(f"--{key} has no effect with this prior and these settings.")
    return scenario


def _take(owner: type[Configured], given: dict[str, str], values: Values) -> None:
    for parameter in links.parameters(owner).values():
        for each in (parameter, *parameter.parts):
            if each.key not in given:
                continue
            values[each.key] = _value(each, given.pop(each.key))
            if each is not parameter and values.setdefault(parameter.key, links.LEARNED) != links.LEARNED:
                raise InputError(f"--{each.key} goes with --{parameter.key} learned. Leave one of them out.")


def _value(parameter: Parameter, text: str) -> Any:
    """As in a link, but for any number that the mathematics allows: there is no slider to fit."""
    domain = parameter.setting.domain
    if domain is None or parameter.setting.of_variables or text.lower() in parameter.words:
        return replace(parameter, key=f"--{parameter.key}").parse(text)
    number: Any = text
    with contextlib.suppress(ValueError):
        number = int(text) if text.isdecimal() and len(text) < 100 else float(text)
    wording = ", or ".join([domain.wording, *parameter.words])
    return domain._replace(wording=wording).checked(f"--{parameter.key}", number)


def _header(text: str) -> int | bool:
    if text.lower() != "false" and not text.isdecimal():
        raise argparse.ArgumentTypeError("must be a line number, or false")
    return text.isdecimal() and int(text)


_NAMES = {"nargs": "+", "metavar": "NAME"}
_VALUES = {"nargs": "+", "metavar": "VALUE"}
_READER: dict[str, dict[str, Any]] = {
    "response": {"metavar": "NAME", "help": "the column to explain (default: y, or the last one of numbers)"},
    "predictors": _NAMES | {"help": "the candidates (default: the other columns, less IDs, names and dates)"},
    "categorical": _NAMES | {"help": "columns of numbers that stand for categories"},
    "missing": _VALUES | {"help": "codes for a missing value, as 999 for every column or age=999 for one"},
    "not_missing": _VALUES | {"help": "words such as NA that are categories, in the same form"},
    "fill_missing": {"action": "store_true", "help": "fill in a predictor's mean, and keep the row"},
    "sheet": {"metavar": "NAME", "help": "a workbook's sheet, an R object, or a file in an archive"},
    "separator": {
        "metavar": "MARK",
        "type": lambda text: "\t" if text in ("tab", r"\t") else text,
        "help": "what parts the columns, such as ';' or tab",
    },
    "decimal": {"metavar": "MARK", "help": "the decimal mark, '.' or ','"},
    "encoding": {"metavar": "NAME", "help": "the text encoding, such as cp1252"},
    "header": {"metavar": "LINE", "type": _header, "help": "the line that holds the column names, or false"},
}


def _described(owner: type[Configured]) -> str:
    """The flags of one owner. Priors share some, each with its own meaning and default."""
    lines = []
    for flag in _flags(owner):
        setting = flag.setting
        number = ["N" if setting.domain.whole else "X"] if setting.domain else []
        number = ["NAME:X,…" if setting.domain else "NAME,…"] if setting.of_variables else number
        takes = [*number, *flag.words, *(setting.choices or ())] or ["true", "false"]
        lines.append(f"--{flag.key} {'|'.join(takes)}  (default: {links.as_text(flag.default) or 'none'})")
        lines += textwrap.wrap(setting.meaning, 76, initial_indent="    ", subsequent_indent="    ")
    return "\n".join(lines).replace("%", "%%")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bvs-lab fit",
        usage=USAGE,
        description="Fit one prior to a table. Each variable's PIP, mean, SD and 95% interval go to\n"
        "standard output as CSV. Notes and warnings go to standard error.\n\n"
        "  bvs-lab fit mine.csv --response y --prior susie --K 5 > results.csv",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.add_argument(
        "file", metavar="FILE", help="text, a workbook, or SPSS, Stata, SAS, R, MATLAB, Parquet or JSON"
    )
    usual = links.prior_choice().default
    parser.add_argument("--prior", choices=PRIORS, default=usual, help=f"default: {usual}")
    parser.add_argument("--method", choices=_METHODS, help="default: the first of the prior's, below")
    parser.add_argument("--threshold", type=float, metavar="X", help=f"{THRESHOLD.meaning} (default: 0.5)")
    parser.add_argument("--fdr", type=float, metavar="X", help=FDR.meaning)
    reader = parser.add_argument_group("reading the file (what is not given is found out)")
    for key, options in _READER.items():
        reader.add_argument(f"--{key}", **options)
    parser.add_argument_group("settings of every fit", _described(Scenario))
    for key, prior in PRIORS.items():
        methods = ", ".join(method.key for method in prior.methods)
        parser.add_argument_group(f"with --prior {key} (methods: {methods})", _described(prior))
    for key, method in _METHODS.items():
        parser.add_argument_group(f"with --method {key}", _described(method) or "No settings.")
    for key in {flag.key for owner in (Scenario, *_OWNERS) for flag in _flags(owner)}:
        parser.add_argument(f"--{key}", help=argparse.SUPPRESS)
    return parser
