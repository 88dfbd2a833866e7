"""`bvs-lab publish`: the lessons, or a handout of one scenario, as one HTML file."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import parse_qsl

from bvs_core import links, read_table
from bvs_core.arrays import Progress
from bvs_core.errors import InputError, counted, listed, quoted
from bvs_core.export import scenario_file
from bvs_core.lessons.catalogue import BUNDLED, read_catalogue

from ..publish.handout import MOST_SLIDERS, STOPS, Handout
from ..publish.lessons import publish_lessons
from ..state.lesson_folders import checked_folder
from ..state.link_parameters.compare import named
from ..state.link_parameters.explore import look_of
from ..state.visit import Visit
from ..text import duration
from .output import say

_OF_LESSONS = ("lessons", "only")
_OF_A_HANDOUT = ("priors", "sliders", "stops", "text", "data", "response")


def main(arguments: Sequence[str]) -> None:
    options = _parser().parse_args(arguments)
    is_handout, out = options.link is not None or options.scenario is not None, options.out.expanduser()
    for flag in _OF_LESSONS if is_handout else _OF_A_HANDOUT:
        if getattr(options, flag) is not None:
            raise InputError(f"--{flag} {'does not go' if is_handout else 'goes'} with --link or --scenario.")
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out must end in .html, so that browsers open it, not {quoted(out, 200)}.")
    if out.is_dir() or not os.access(out.parent, os.W_OK):
        raise InputError(f"{quoted(out, 200)} cannot be written. Name a file in a folder that is there.")
    content = (_handout if is_handout else _lessons)(options, _progress()).encode()
    out.write_bytes(content)
    say(f"{out} is written, with {len(content) / 1e6:.1f} MB.")


def _progress() -> Progress:
    """On one line at a terminal, and otherwise a line for each fifth."""
    said = 0

    def tell(share: float) -> None:
        nonlocal said
        if (percent := int(100 * share)) >= said + (1 if sys.stderr.isatty() else 20):
            said = percent
            print(f"{percent}% done", end="\r" if sys.stderr.isatty() else "\n", file=sys.stderr, flush=True)

    return tell


def _lessons(options: argparse.Namespace, progress: Progress) -> str:
    folders = [BUNDLED]
    if options.lessons is not None:
        folders = [checked_folder(options.lessons.expanduser()), *folders * bool(options.only)]
    lessons, problems = read_catalogue(folders)
    if problems:
        raise InputError("\n".join(["Nothing is written, since a lesson has a mistake.", *problems]))
    if unknown := [quoted(name) for name in options.only or () if name not in lessons]:
        raise InputError(f"There is no lesson called {listed(unknown)}. They are {listed(lessons, 40)}.")
    chosen = [lessons[name] for name in options.only or lessons]
    say(f"Computing {counted(len(chosen), 'lesson')} at every stop.")
    file, problems = publish_lessons(chosen, options.title or "BVS Lab", progress)
    for problem in problems:
        say(problem)
    return file


def _visit(options: argparse.Namespace) -> Visit:
    """As if the link or the file had been opened on the dashboard."""
    here = Visit()
    if options.scenario is None:
        here.read(dict(parse_qsl(options.link.rpartition("?")[2], keep_blank_values=True)))
        for problem in here.problems:
            raise InputError(problem.partition(" It is set to")[0])
    else:
        try:
            with options.scenario.expanduser().open("rb") as file:
                here.take_up(scenario_file.read(file.read(scenario_file.MOST_BYTES + 1)))
        except OSError as error:
            raise InputError(f"Cannot open {quoted(options.scenario, 200)}: {error.strerror}.") from None
    if options.data is not None:
        here.draft.shared |= {"data": links.UPLOAD, links.UPLOAD: read_table(options.data, options.response)}
    elif here.draft.needs_file or options.response is not None:
        raise InputError("These settings are for a file of your own. Name it with --data.")
    return here


def _handout(options: argparse.Namespace, progress: Progress) -> str:
    here = _visit(options)
    draft, look = here.draft, look_of(here.view)
    priors = (
        list(dict.fromkeys([draft.prior.key, *named(here.view)]))
        if options.priors is None
        else options.priors
    )
    sliders = Handout(draft, look, priors).usual_sliders if options.sliders is None else options.sliders
    handout = Handout(draft, look, priors, sliders, options.stops)
    frames, size, seconds, traces = handout.forecast
    say(
        f"Computing {counted(frames, 'frame')}{', without traces' * (not traces)}: about {size / 1e6:.0f} "
        f"MB and {duration(seconds)}."
    )
    return handout.file(handout.parts(progress), options.title or "", options.text or "")


def _names(text: str) -> list[str]:
    return list(dict.fromkeys(name.strip() for name in text.split(",") if name.strip()))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bvs-lab publish",
        description="Write the lessons, or a handout of one scenario, as one HTML file that needs no server.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help="the file to write, such as lab.html"
    )
    parser.add_argument("--title", help="the page's title")
    lessons = parser.add_argument_group("lessons (default: all the bundled ones)")
    lessons.add_argument("--lessons", type=Path, metavar="FOLDER", help="your own lessons, in their place")
    lessons.add_argument(
        "--only", type=_names, metavar="A,B", help="these lessons, yours or bundled, in this order"
    )
    handout = parser.add_argument_group("a handout")
    source = handout.add_mutually_exclusive_group()
    source.add_argument("--link", help="an address from Explore, in quotes")
    source.add_argument("--scenario", type=Path, metavar="FILE", help="a scenario file from the Save tab")
    handout.add_argument("--priors", type=_names, metavar="A,B", help="default: the scenario's")
    handout.add_argument(
        "--sliders",
        type=_names,
        metavar="A,B",
        help=f"up to {MOST_SLIDERS} link parameters, such as tau2,phi",
    )
    handout.add_argument("--stops", type=int, metavar="N", help=f"of each slider, {STOPS[0]} to {STOPS[-1]}")
    handout.add_argument("--text", help="a few lines to stand under the title")
    handout.add_argument("--data", metavar="FILE", help="a table of your own. None of its rows is published")
    handout.add_argument("--response", metavar="NAME", help="that table's response")
    return parser
