"""The buttons that act on all the settings at once: Examples, Reset and Type."""

from urllib.parse import parse_qsl

import streamlit as st

from bvs_core.links import Draft

from ..state import visit

_SVEN = "prior=sven&n=50&p=100&beta=4,5,6&beta0=0.5"
EXAMPLES = {
    "The classroom example": "prior=point-mass",
    "Three near copies, one cause": "prior=susie&phi=0.1&n_effects=1&structure=blocks&block_size=3&rho=0.99",
    "50 × 100 under SVEN, with β = 4, 5, 6": _SVEN,
    "The same, with a second block": f"{_SVEN}&two_blocks=true&phi=0.9",
    "The textbook mixture, on ten uncentred predictors": (
        "prior=mixture&tau2=100&epsilon=1e-4&sigma2=1&standardize=false&intercept=false"
        "&n=300&p=10&x_mean=10&beta=1,2.5,0,2,0,1.5,0,2,0,0.5"
    ),
}


def _open(link: dict[str, str]) -> None:
    here = visit.current()
    here.touch()
    here.take_up(Draft.read(link)[0])


def _open_example() -> None:
    if title := st.session_state["examples"]:
        _open(dict(parse_qsl(EXAMPLES[title])))


def _reset() -> None:
    visit.current().forget_knowledge()
    _open({key: text for key, text in visit.current().draft.link().items() if key in ("prior", "data")})


def _switch_typing() -> None:
    here = visit.current()
    here.touch()
    here.typing = not here.typing


def buttons() -> None:
    typing = visit.current().typing
    st.menu_button("Examples", list(EXAMPLES), key="examples", type="tertiary", on_click=_open_example)
    st.button(
        "Slide" if typing else "Type",
        key="typing",
        type="tertiary",
        help="Bring back the sliders." if typing else "Turn each slider into a box, to type any number.",
        on_click=_switch_typing,
    )
    meaning = "Restore every default. The choice of prior and of data stays, and so does the pin."
    st.button("Reset", key="reset", type="tertiary", help=meaning, on_click=_reset)
