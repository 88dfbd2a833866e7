"""The real data sets in `data/`, described by `data/catalogue.toml`."""

import tomllib
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from ..errors import InputError, listed, quoted
from ..resources import ROOT
from .dataset import Dataset


@dataclass(frozen=True)
class Example:
    title: str
    about: str
    response: str
    source: str
    terms: str
    variables: dict[str, str]
    log_all_but: list[str] | None = None


@cache
def examples() -> dict[str, Example]:
    catalogue = tomllib.loads((ROOT / "data" / "catalogue.toml").read_text(encoding="utf-8"))
    return {name: Example(**entry) for name, entry in catalogue.items()}


def load_dataset(name: str = "diabetes") -> Dataset:
    """A bundled data set: "diabetes", "crime", "cement", "growth" or "gasoline"."""
    if not isinstance(name, str) or name not in examples():
        raise InputError(f"There is no data set {quoted(name)}. Choose from {listed(examples(), 20)}.")
    example = examples()[name]
    table = pd.read_csv(ROOT / "data" / f"{name}.csv")
    if example.log_all_but is not None:
        logged = table.columns.difference(example.log_all_but)
        table[logged] = np.log(table[logged])
    return Dataset(table.drop(columns=example.response), table[example.response])
