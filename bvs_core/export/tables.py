"""Tables as CSV that is safe to open in a spreadsheet."""

import re

import numpy as np
import pandas as pd
from scipy import sparse

from ..datasets.dataset import Dataset
from ..posterior.posterior import Posterior

TOP_MODELS = 100
# Where a cell begins, or would begin for a spreadsheet that is set to split at semicolons or tabs.
_FORMULA = re.compile(r"(?:^|(?<=[;\t\n]))(?=[\s\"]*[-=+@＝＋－＠])")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def inert(cell: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    # The CSV writer would leave a lone carriage return unquoted, to end the row.
    return _FORMULA.sub("'", re.sub(r"\r\n?", "\n", cell))


def csv_text(table: pd.DataFrame) -> str:
    """Numbers keep every digit. The index is written if it has a name."""
    flat = table.reset_index() if table.index.name else table.copy(deep=False)
    for name in flat.select_dtypes(exclude=["number", "bool"]):
        flat[name] = pd.Series([inert(cell) for cell in flat[name]], flat.index, dtype=object)
    return flat.rename(columns=inert).to_csv(index=False, lineterminator="\n")


def csv_file(table: pd.DataFrame) -> bytes:
    """With a byte-order mark, without which Excel misreads accents."""
    return csv_text(table).encode("utf-8-sig", errors="replace")


def credible_sets(post: Posterior, level: float) -> pd.DataFrame:
    rows = [
        (", ".join(one.variables), one.coverage, one.purity, one.prior_probability)
        for one in post.credible_sets(level)
    ]
    return pd.DataFrame(
        rows,
        pd.RangeIndex(1, len(rows) + 1, name="set"),
        ["variables", "coverage", "purity", "prior_probability"],
    )


def top_models(post: Posterior, count: int = TOP_MODELS) -> pd.DataFrame:
    top = post.top_models(count)
    return top.assign(variables=[", ".join(variables) or "(none)" for variables in top["variables"]])


def observations(data: Dataset) -> pd.DataFrame:
    """The predictors in use, and last the response."""
    blocks = [block.toarray() if sparse.issparse(block) else block for block in data.blocks]
    return pd.DataFrame(np.column_stack([*blocks, data.y]), columns=[*data.names, data.response])
