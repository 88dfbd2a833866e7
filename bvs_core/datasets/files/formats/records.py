"""Parquet, Feather and JSON."""

import json
from typing import Any

import pandas as pd
import pyarrow as pa

from ....errors import InputError, listed
from .. import limits
from ..table import Contents, Options, Table
from .columns import Column, table_of
from .parts import as_part, holding, named


def read_parquet(content: bytes, options: Options) -> Table:
    from pyarrow import parquet

    file = parquet.ParquetFile(pa.BufferReader(content))
    limits.check_cells(file.metadata.num_rows * file.metadata.num_columns)
    return _of_arrow(file.read(use_threads=False))


def read_feather(content: bytes, options: Options) -> Table:
    return _of_arrow(pa.ipc.open_file(pa.BufferReader(content)).read_all())


def _of_arrow(table: Any) -> Table:
    limits.check_cells(table.num_rows * table.num_columns)
    columns = [
        Column("" if name.startswith("__index_level_") else name, column.to_pandas(use_threads=False))
        for name, column in zip(table.column_names, table.columns, strict=True)
        if not pa.types.is_nested(column.type)
    ]
    return table_of(
        columns, _nested([field.name for field in table.schema if pa.types.is_nested(field.type)])
    )


def _nested(names: list[str]) -> list[str]:
    return [f"Left out as holding lists: {listed(names)}."] * bool(names)


def read_json(content: bytes, options: Options) -> Table:
    """A list of records, one record a line, or columns by name; alone, or under a key."""
    whole = _loaded(content.decode("utf-8-sig", errors="replace"))
    if (frame := _as_frame(whole)) is not None:
        return _of_frame(frame)
    found = {key: _as_frame(value) for key, value in whole.items()} if isinstance(whole, dict) else {}
    frames = {key: frame for key, frame in found.items() if frame is not None}
    if not frames:
        raise InputError('The JSON file holds no table. Give a list of records, as in [{"x": 1, "y": 2}, …].')
    contents = Contents("columns", "table", tuple(frames), max(frames, key=lambda key: frames[key].size))
    contents = contents if options.sheet is None else contents._replace(chosen=named(options.sheet, contents))
    with holding(contents):
        return as_part(_of_frame(frames[contents.chosen]), contents)


def _loaded(text: str) -> Any:
    decoder, values, at = json.JSONDecoder(parse_int=float), [], 0
    try:
        while (at := json.decoder.WHITESPACE.match(text, at).end()) < len(text):  # type: ignore[attr-defined]
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON file is damaged at line {error.lineno:,}: {error.msg}.") from None
    return values[0] if len(values) == 1 else values


def _as_frame(value: Any) -> pd.DataFrame | None:
    if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
        limits.check_cells(len(value) * len({key for row in value for key in row}))
        return pd.json_normalize(value)
    if isinstance(value, list) and len(value) > 1 and all(isinstance(row, list) for row in value):
        if all(isinstance(cell, str) for cell in value[0]):
            return pd.DataFrame(value[1:], columns=value[0])
        frame = pd.DataFrame(value)
        return frame.set_axis([*(f"x{j}" for j in range(1, frame.shape[1])), "y"], axis=1)
    if not isinstance(value, dict) or len(value) < 2:
        return None
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        return pd.DataFrame(value["data"], columns=value["columns"])
    columns = list(value.values())
    cells = (cell for one in columns for cell in (one.values() if isinstance(one, dict) else one))
    alike = all(
        type(one) is type(columns[0]) and isinstance(one, list | dict) and len(one) == len(columns[0])
        for one in columns
    )
    if not alike or any(isinstance(cell, list | dict) for cell in cells):
        return None
    frame = pd.DataFrame(value)
    by_row = (
        isinstance(columns[0], dict)
        and all(key.isdecimal() for key in value)
        and not frame.index.str.isdecimal().all()
    )
    return frame.T if by_row else frame


def _of_frame(frame: pd.DataFrame) -> Table:
    columns = [Column(str(name), values) for name, values in frame.items()]
    nested = [
        one.name
        for one in columns
        if one.values.dtype == object and one.values.map(type).isin([list, dict]).any()
    ]
    return table_of([one for one in columns if one.name not in nested], _nested(nested))
