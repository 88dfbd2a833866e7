"""A fit as one HTML file that needs no network."""

import json
import platform
from collections.abc import Iterator
from html import escape
from importlib import metadata, resources
from string import Template

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from .. import __version__, links, plots
from ..datasets.dataset import Dataset
from ..datasets.examples import examples
from ..datasets.simulation import Simulation
from ..errors import counted, listed
from ..parts import Part
from ..plots.coefficients.violins import violin_key
from ..posterior.diagnostics.table import verdict
from ..posterior.posterior import Posterior
from ..posterior.sentence import result_sentence
from ..scenario import Scenario
from ..settings import Configured, declared
from . import tables
from .code import script

_MOST_ROWS = 100
_LIBRARIES = ("numpy", "scipy", "pandas", "numba", "arviz-stats", "plotly")
_FORMATS = {"log_posterior": ",.2f"} | dict.fromkeys(["pip", "rhat", "rhat_split"], ".3f")
_HEADINGS = {
    "pip": "PIP",
    "sd": "SD",
    "mean_if_included": "Mean if in",
    "sd_if_included": "SD if in",
    "rhat": "R̂",
    "rhat_split": "Classic R̂",
    "ess_bulk": "Bulk ESS",
    "ess_tail": "Tail ESS",
    "mcse_mean": "MCSE",
}


def report(scenario: Scenario, post: Posterior, *, level: float = 0.95, truth: bool = True) -> str:
    """`post` is the fit of `scenario`. `truth=False` keeps a simulation's true effects out of the results."""
    sections = {
        "Inclusion and effects": _effects(scenario, post, level, truth),
        "Credible sets": _sets(post, level, truth),
        "Models": _models(post),
        "Diagnostics": _diagnostics(post),
        "Settings": _settings(scenario, post),
        "Code": [f"<pre>{escape(script(scenario, level))}</pre>"],
        "Versions": [_text(_versions())],
    }
    body = [
        _text(_about(scenario, post), "note"),
        _text(result_sentence(post, truth=truth), "reading"),
        *(_text(one, "caution" if one in post.cautions else "note") for one in post.warnings),
        *(f"<h2>{title}</h2>\n" + "\n".join(parts) for title, parts in sections.items()),
    ]
    page = Template(resources.files(__package__).joinpath("report.html").read_text(encoding="utf-8"))
    title = escape(f"{post.prior.label}: which variables explain {post.data.response}?")
    return page.substitute(title=title, body="\n".join(body), plotly=get_plotlyjs())


def _text(text: str, kind: str = "plain") -> str:
    return f'<p class="{kind}">{escape(text)}</p>'


def _cell(column: str, value: object) -> str:
    if isinstance(value, float):
        style = _FORMATS.get(column, ",.0f" if 1e3 <= abs(value) < 1e9 else ".4g")
        return f'<td class="number">{"–" if pd.isna(value) else format(value, style)}</td>'
    return f"<td>{escape(str(value))}</td>"


def _table(table: pd.DataFrame) -> str:
    flat, headings = table.reset_index(), []
    for name, column in flat.items():
        kind = ' class="number"' if pd.api.types.is_float_dtype(column) else ""
        headings.append(f"<th{kind}>{escape(_HEADINGS.get(name, name.replace('_', ' ').capitalize()))}</th>")
    rows = "\n".join(f"<tr>{''.join(map(_cell, flat, row))}</tr>" for row in flat.itertuples(index=False))
    return f'<div class="table"><table>\n<tr>{"".join(headings)}</tr>\n{rows}\n</table></div>'


def _chart(figure: go.Figure, name: str, caption: str) -> str:
    # Inside the dashboard, Plotly's default template holds placeholders that only Streamlit can colour.
    spec = json.loads(figure.update_layout(template="plotly_white").to_json())
    inside = json.dumps(spec).replace("<", "\\u003c")
    return (
        f'<figure id="{name}"><div></div><script type="application/json">{inside}</script>'
        f"<figcaption>{escape(caption)}</figcaption></figure>"
    )


def _about(scenario: Scenario, post: Posterior) -> str:
    data = scenario.data
    size = f"{counted(post.data.n, 'row')} and {counted(post.data.p, 'predictor')}"
    if isinstance(data, str):
        example = examples()[data]
        return f"{example.title}: {size}. {example.about} Source: {example.source}"
    return f"{data.origin.file if isinstance(data, Dataset) and data.origin else 'Simulated data'}: {size}."


def _effects(scenario: Scenario, post: Posterior, level: float, truth: bool) -> Iterator[str]:
    selects = post.has(Part.INCLUSION)
    if selects:
        yield _chart(
            plots.pip_bars(post, truth=truth), "pips", "Each variable's posterior inclusion probability."
        )
    if post.has(Part.SHRINKAGE):
        yield _chart(
            plots.shrinkage_bars(post, truth=truth), "shrinkage", "How far each coefficient is shrunk."
        )
    y_range = plots.coefficient_range(post.data, scenario.standardize, scenario.intercept)
    caption = f"Each coefficient's posterior. {violin_key(post)}"
    yield _chart(plots.violins(post, truth=truth, y_range=y_range), "violins", caption)
    summary = post.summary(level).iloc[np.argsort(-post.prominence, kind="stable")[:_MOST_ROWS]]
    if truth and post.data.truth is not None:
        summary = summary.assign(truth=post.data.truth)
    which = (
        f"The {_MOST_ROWS} leading variables" if post.data.p > _MOST_ROWS else "The leading variables first"
    )
    if_in = "“If in” means given that the variable is in the model. " * selects
    yield _text(
        f"{which}, in the data's own units. Lower and upper bound the {100 * level:g}% equal-tailed "
        f"interval. {if_in}The intercept is put at "
        f"{post.intercept:.4g} and the noise variance σ² at {post.sigma2:.4g}."
    )
    yield _table(summary)


def _sets(post: Posterior, level: float, truth: bool) -> Iterator[str]:
    if reason := post.lacks(Part.INCLUSION):
        yield _text(reason)
        return
    caption = (
        f"A set holds at least one effect with a probability, its coverage, of {100 * level:g}% or more. "
        "Its purity is the smallest absolute correlation between its members."
    )
    yield _chart(plots.credible_sets(post, level, truth=truth), "sets", caption)
    if len(sets := tables.credible_sets(post, level)):
        yield _table(sets)


def _models(post: Posterior) -> Iterator[str]:
    if reason := post.lacks(Part.MODELS):
        yield _text(reason)
    else:
        yield _chart(plots.model_size(post), "size", "The number of variables in the model.")
        yield _table(tables.top_models(post, 10))


def _diagnostics(post: Posterior) -> Iterator[str]:
    table = post.diagnostics()
    if post.has(Part.CHAINS):
        yield _text(verdict(post, post.chains, table).text)
    else:
        table = table.map(lambda value: f"{value:.6g}" if isinstance(value, float) else value)
    if post.has(Part.STEPS):
        yield _chart(plots.trace(post), "trace", "The course of the computation.")
    yield _table(table) if len(table) else _text(f"{post.method.label} has nothing to diagnose.")


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return listed(map(_shown, value), len(value)) or "none"
    if isinstance(value, bool):
        return "on" if value else "off"
    return links.as_text(value)


def _values(item: Configured, idle: set[str]) -> pd.DataFrame:
    rows = {}
    for name, setting in declared(item).items():
        value = getattr(item, name)
        if name not in idle:
            word = setting.unset if value is None else (setting.choices or {}).get(value)
            rows[setting.label] = (word or _shown(value), setting.meaning)
    return pd.DataFrame(rows.values(), pd.Index(list(rows), name="setting"), ["value", "meaning"])


def _settings(scenario: Scenario, post: Posterior) -> Iterator[str]:
    method = post.method
    if isinstance(scenario.data, Simulation):
        yield "<h3>Simulated data</h3>" + _table(_values(scenario.data, scenario.data.idle()))
    yield f"<h3>Prior: {escape(post.prior.label)}</h3>" + _table(_values(post.prior, post.prior.idle()))
    computation = pd.concat([_values(method, method.idle_for(post.prior)), _values(scenario, set())])
    yield f"<h3>Method: {escape(method.label)}</h3>" + _table(computation)


def _versions() -> str:
    libraries = (f"{name} {metadata.version(name)}" for name in _LIBRARIES)
    return ", ".join([f"BVS Lab {__version__}", f"Python {platform.python_version()}", *libraries]) + "."
