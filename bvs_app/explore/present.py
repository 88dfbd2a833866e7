"""Present: one or two charts fill the screen in large type, beside the sliders that the teacher chooses."""

from pathlib import Path

import streamlit as st

from bvs_core import links
from bvs_core.frames import Frame
from bvs_core.scenario import Scenario

from ..state import visit
from ..state.link_parameters.explore import MOST_PRESENTED, PRESENTABLE, presented
from ..ui import controls, sliders, widgets
from ..ui.charts import frame_chart
from . import headline, pin


def _show(charts: str | None) -> None:
    here = visit.current()
    here.touch()
    here.view.pop("present", None)
    here.view |= {"present": charts} if charts else {}


def button() -> None:
    if not visit.current().narrow:
        meaning = "Fill the screen with one or two charts, in large type."
        st.button(
            "Present",
            key="present",
            type="tertiary",
            icon=":material/fit_screen:",
            help=meaning,
            on_click=_show,
            args=["pips violins"],
        )


def panel(ghost: Scenario | None) -> Scenario:
    """In place of the sidebar. Returns the scenario that it describes."""
    here, scenario = visit.current(), controls.current_scenario()
    offered = sliders.offered(scenario)
    st.html(Path(__file__).with_name("present.css"))
    with st.container(gap="xsmall"):
        widgets.control(links.prior_choice(), here.draft.shared, label_visibility="collapsed")
        controls.prior_picture(scenario, ghost)
        for key in sliders.chosen(offered):
            sliders.draw(offered[key])
        with st.container(horizontal=True, gap="small"):
            pin.button()
            st.button(
                "Leave",
                key="present:leave",
                type="tertiary",
                icon=":material/close:",
                on_click=_show,
                args=[None],
            )
            with st.popover(
                "Charts and sliders", key="present:choose", type="tertiary", icon=":material/tune:"
            ):
                _choices(offered)
    return scenario


def _choices(offered: dict[str, sliders.Offer]) -> None:
    here = visit.current()

    def keep_charts(names: list[str]) -> None:
        """A third takes the place of the earliest, and the last one cannot be taken away."""
        new = [name for name in names if name not in shown]
        here.view["present"] = " ".join(
            [*(name for name in shown if name in names), *new][-MOST_PRESENTED:] or shown
        )

    shown, keys = presented(here.view), sliders.chosen(offered)
    st.pills(
        "One or two charts",
        selection_mode="multi",
        default=shown,
        **widgets.labelled(PRESENTABLE),
        **widgets.bound("present:charts", shown, keep_charts),
    )
    st.pills(
        "Sliders",
        selection_mode="multi",
        default=keys,
        **widgets.labelled({key: one.parameter.setting.label for key, one in offered.items()}),
        **widgets.bound("sliders", keys, lambda new: here.view.update(sliders=" ".join(new))),
    )
    if here.draft.simulated:
        widgets.control(visit.VIEW["truth"], here.view)


def charts(frame: Frame) -> None:
    names = presented(visit.current().view)
    for name in names:
        frame_chart(frame, name, f"(100svh - {headline.room(frame) + 30}px) / {len(names)}")
