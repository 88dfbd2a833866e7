"""A published file, read without a browser."""

import base64
import gzip
import json
import re

import numpy as np

from bvs_app import cli


def publish(path, *flags):
    cli.main(["publish", "--out", str(path), *map(str, flags)])
    return path


def parts(path):
    """By name, but for Plotly."""
    found = re.findall(r'id="part-(\w+)">(.*?)<', path.read_text(encoding="utf-8"))
    return {
        name: json.loads(gzip.decompress(base64.b64decode(text))) for name, text in found if name != "plotly"
    }


def numbers(values):
    """An array of a figure, in plotly.js's binary form or as a list."""
    if isinstance(values, dict):
        return np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"])
    return np.array(values, float)
