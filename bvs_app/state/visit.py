"""One visitor's settings, kept in step with the address bar.

The settings live here rather than in the widgets, which forget their values when they are out of sight.
"""

import re
import secrets
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar
from weakref import WeakValueDictionary

import streamlit as st

from bvs_core import links
from bvs_core.errors import quoted
from bvs_core.links import Draft, Values
from bvs_core.priors import PRIORS
from bvs_core.settings import Configured

from ..text import plain
from .link_parameters import PICKS, VIEW, compare
from .link_parameters.common import View
from .link_parameters.lessons import SLIDER
from .uploads import Uploads

Shown = TypeVar("Shown", bound=Configured)

# The picks that cannot hold a column's name. Any other stays out of the address while an upload is in use.
_NAMELESS = re.compile(
    r"(\w+_)?tab|\w+_range|cut_\w+|sweep2?|compare|pi_priors|panels|lesson(_step)?|present|sliders"
)
_PIN = "pin."  # before each parameter of the pinned scenario


class Change(NamedTuple):
    """What the browser reports of one widget."""

    key: str
    value: Any
    keep: Callable[[Any], None]


class Loan(NamedTuple):
    """A setting that one page has changed for itself."""

    values: Values
    key: str
    before: Any  # None for its default
    lent: Any


@dataclass(eq=False)
class Visit:
    draft: Draft = field(default_factory=Draft)
    view: Values = field(default_factory=dict)
    seconds: dict[str, Values] = field(default_factory=dict)  # by prior: its second setting on Compare
    problems: list[str] = field(default_factory=list)  # with the link; shown until the next change
    address: dict[str, str] = field(default_factory=dict)  # as last written
    as_linked: bool = False  # nothing has been changed since a link was read
    touches: int = 0  # since the last run
    changes: list[Change] = field(default_factory=list)
    # By widget: the values that the server has lately replaced, and last the present one.
    history: dict[str, deque[Any]] = field(default_factory=dict)
    uploads: Uploads = field(default_factory=Uploads)
    picks_are_private: bool = False  # they were made on an upload
    pin: dict[str, str] = field(default_factory=dict)  # the pinned scenario's link
    lesson_sliders: Values = field(default_factory=dict)  # those that have been moved, by link parameter
    page: str = ""
    loans: list[Loan] = field(default_factory=list)
    typing: bool = False  # numbers have boxes in place of sliders
    narrow: bool = False  # the screen is a phone's
    sliders: dict[str, Any] = field(default_factory=dict)  # those of this run that charts can follow, by key
    secret: str = field(default_factory=secrets.token_urlsafe)  # by which the browser asks for its frames

    def touch(self) -> None:
        """Every button reports its clicks here."""
        self.problems, self.as_linked = [], False
        self.touches += 1

    def report(self, change: Change) -> None:
        self.touch()
        self.changes.append(change)

    def apply_changes(self) -> None:
        """Keep what the visitor did, and drop the echoes.

        A browser that is behind sends its old values along with each action. Taken for a choice, the π that
        went with the last p would become a fixed π.
        """
        changes, self.changes = self.changes, []
        for key, value, keep in changes:
            history = self.history[key]
            if value == history[-1] or (value in history and self.touches > 1):
                st.session_state[key] = history[-1]
            else:
                history[-1] = value
                keep(value)

    def read(self, address: dict[str, str]) -> None:
        rest, linked = dict(address), compare.named(self.view)
        self.view = {key: rest.pop(key) for key in PICKS if key in rest}
        self.problems, self.as_linked, self.picks_are_private, self.loans = [], True, False, []
        self.lesson_sliders = {key: rest.pop(key) for key in list(rest) if key.startswith(SLIDER)}
        self._read_pin(take_pin(rest))
        for parameter in VIEW.values():
            links.take(parameter, rest, self.view, self.problems)
        current = Draft.read(rest)[0].prior
        rest = {key.removeprefix(f"{current.key}."): text for key, text in rest.items()}
        # A prior that either address speaks for takes this one's settings; the others keep their own.
        linked += compare.named(self.view)
        for key, prior in PRIORS.items():
            own = compare.take_prefixed(key, prior, rest, self.problems)
            if own or key in linked:
                self.draft.by_prior[key] = compare.without_prefix(own)
        if self._two_settings:
            self.seconds.pop(current.key, None)
            if second := compare.take_prefixed(compare.SECOND, current, rest, self.problems):
                self.seconds[current.key] = second
        draft, problems = Draft.read(rest)
        self.take_up(draft)
        self.problems += problems

    def _read_pin(self, link: dict[str, str]) -> None:
        draft, problems = Draft.read(link)
        is_known = link and links.public(self.pin) == draft.link()  # and may name an upload's columns too
        if not is_known:
            self.pin = draft.link() if link else {}
        self.problems += [problem.replace("the link", "the link's pin", 1) for problem in problems]

    def take_up(self, draft: Draft) -> None:
        """Switch to other settings. The upload stays, as do the settings of the other priors."""
        shared = draft.shared | {links.UPLOAD: self.draft.upload}
        if draft.uploaded and self.draft.uploaded:  # no link could have held these
            shared = {
                key: self.draft.shared[key] for key in links.NAMING if key in self.draft.shared
            } | shared
        self.draft = Draft(shared, self.draft.by_prior | draft.by_prior)

    def pin_link(self, private: bool = False) -> dict[str, str]:
        return {_PIN + key: text for key, text in (self.pin if private else links.public(self.pin)).items()}

    def unpin_upload(self) -> None:
        """For when the file goes: the pin would otherwise stand for a fit to the next one."""
        if self.pin.get("data") == links.UPLOAD:
            self.pin = {}

    def lend(self, values: Values, key: str, value: Any) -> None:
        """Change a setting until the visitor leaves this page."""
        self.loans.append(Loan(values, key, values.get(key), value))
        values[key] = value

    def arrive_at(self, page: str) -> None:
        while self.loans and page != self.page:
            values, key, before, lent = self.loans.pop()
            if values.get(key) == lent:  # or else the visitor has since chosen for themselves
                del values[key]
                values |= {} if before is None else {key: before}
        self.page, self.sliders = page, {}

    @property
    def _two_settings(self) -> bool:
        return VIEW["versus"].value(self.view) == "settings"

    def write(self) -> None:
        if self.picks_are_private and not self.draft.uploaded:
            self.drop_named_picks()
            self.forget_knowledge()
        self.picks_are_private = self.draft.uploaded
        earlier, self.address = self.address, self.draft.link()
        for parameter in VIEW.values():
            self.address |= links.changed(parameter, self.view)
        public = filter(_NAMELESS.fullmatch, PICKS) if self.picks_are_private else PICKS
        self.address |= {key: self.view[key] for key in public if key in self.view}
        self.address |= compare.others_link(self.draft, compare.named(self.view))
        if self._two_settings:
            self.address |= compare.second_link(self.draft, self.seconds)
        self.address |= self.pin_link() | {
            key: links.as_text(one) for key, one in self.lesson_sliders.items()
        }
        # The browser may not have had the earlier address yet when it sent its own.
        if not earlier == st.query_params.to_dict() == self.address:
            st.query_params.from_dict(self.address)

    def drop_named_picks(self) -> None:
        for key in PICKS:
            if not _NAMELESS.fullmatch(key):
                self.view.pop(key, None)

    def forget_knowledge(self) -> None:
        for key in links.NAMING:
            self.draft.shared.pop(key, None)

    def picked(self, key: str, options: Sequence[str]) -> str:
        """The option chosen under one of `PICKS`; the first, if that one is not on offer."""
        wanted = self.view.get(key, options[0])
        if wanted not in options and self.as_linked:
            st.warning(plain(f"In the link, {key} is {quoted(wanted)}, which this result does not have."))
        if key in self.view and wanted not in options[1:]:
            del self.view[key]
            self.write()
        return self.view.get(key, options[0])


def take_pin(link: dict[str, str]) -> dict[str, str]:
    """Move the pinned scenario's parameters out of a link."""
    return {key.removeprefix(_PIN): link.pop(key) for key in list(link) if key.startswith(_PIN)}


BY_SECRET: "WeakValueDictionary[str, Visit]" = WeakValueDictionary()


def current() -> Visit:
    if (visit := st.session_state.get("_visit")) is None:
        visit = st.session_state["_visit"] = Visit()
        BY_SECRET[visit.secret] = visit
    return visit


def shown(owner: type[Shown]) -> Shown:
    """The visitor's values of one class of settings from `link_parameters`."""
    return owner(**{name: each.value(current().view) for name, each in links.parameters(owner).items()})


def view() -> View:
    return shown(View)


def follow_address() -> None:
    """Take in the visitor's changes or a new address (a link, the Back button), and update the address."""
    visit, address = current(), st.query_params.to_dict()
    # A change of page empties the address, and a quick hand on a slider outruns it: neither is a new link.
    if visit.touches:
        visit.apply_changes()
    elif address and address != visit.address:
        visit.read(address)
    visit.touches = 0
    visit.write()
