"""One table in every format, the formats that are not read, and the limits that protect a server."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest

import bvs_core as bvs
from bvs_core.datasets.files import isolation, limits
from bvs_core.datasets.files.formats.parsing import parse
from bvs_core.datasets.files.reader import open_table
from bvs_core.datasets.files.regression import Choices, Regression
from bvs_core.datasets.files.table import Options
from support.answers import HARD_CASES, hard_case

# The R files and the workbooks in hard_cases hold this table too.
FRAME = pd.DataFrame(
    {
        "a": [1.234, 2.5, -0.75, 4, 0.5, 3.25, np.nan, 1, 2, 7, 6.5, 0],
        "dose": ["low", "high", "mid"] * 4,
        "y": [2.5, 1, 4, 3.5, 0, 2, 5, 1.5, 6, 2, 3, 4.5],
    }
)
ORDER = ["low", "mid", "high"]
CSV = FRAME.to_csv(index=False).encode()


def here(content, choices=(), **options):
    """Parsed in this process, which is quicker."""
    return Regression(parse(content, Options(**options)), Choices(**dict(choices))).data


def assert_is_the_table(data, levels):
    rows = FRAME.dropna()
    assert data.names == ["a", *(f"dose={level}" for level in levels[1:])]
    np.testing.assert_array_equal(
        data.X, np.column_stack([rows.a, *(rows.dose == one for one in levels[1:])])
    )
    np.testing.assert_array_equal(data.y, rows.y)


def zipped(**files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writing:
        for name, content in files.items():
            writing.writestr(name, content)
    return archive.getvalue()


def written(tmp_path, writer, frame, **options):
    getattr(pyreadstat, writer)(frame, tmp_path / "table", **options)
    return (tmp_path / "table").read_bytes()


WITHOUT_ORDER = {
    "gzip": lambda: gzip.compress(CSV),
    "bzip2": lambda: bz2.compress(CSV),
    "xz": lambda: lzma.compress(CSV),
    "zstd": lambda: pa.compress(CSV, "zstd", asbytes=True),
    "zip": lambda: zipped(**{"README.txt": "words " * 99, "__MACOSX/._t.csv": "", "data/t.csv": CSV}),
    "json lines": lambda: FRAME.to_json(orient="records", lines=True).encode(),
    "json under a key": lambda: b'{"about": "x", "rows": %s}' % FRAME.to_json(orient="records").encode(),
    **{
        f"json {orient}": lambda orient=orient: FRAME.to_json(orient=orient).encode()
        for orient in ("records", "columns", "split", "index")
    },
    "xls": (HARD_CASES / "table.xls").read_bytes,
    "ods": (HARD_CASES / "table.ods").read_bytes,
    "zipped xls": lambda: zipped(table=(HARD_CASES / "table.xls").read_bytes()),
}


@pytest.mark.parametrize("kind", WITHOUT_ORDER)
def test_a_table_is_the_same_in_every_format(kind):
    assert_is_the_table(here(WITHOUT_ORDER[kind]()), sorted(ORDER))


@pytest.mark.parametrize("writer", ["write_sav", "write_dta", "write_sas7bdat", "write_xport"])
def test_statistical_packages(tmp_path, writer):
    assert_is_the_table(here(written(tmp_path, writer, FRAME)), sorted(ORDER))


@pytest.mark.parametrize("writer", ["write_sav", "write_dta"])
def test_value_labels_give_the_categories_and_their_order(tmp_path, writer):
    coded = FRAME.assign(dose=FRAME.dose.map(ORDER.index))
    labels = {"dose": dict(enumerate(ORDER)), "y": {0: "nothing"}}
    content = written(tmp_path, writer, coded, variable_value_labels=labels)
    data = here(content)
    assert_is_the_table(data, ORDER)
    assert any("y (0 is “nothing”)" in note for note in data.notes)
    np.testing.assert_array_equal(data.aligned(coded.dropna())[0][0], data.X)
    np.testing.assert_array_equal(here(content, {"response": "dose"}).y, coded.dropna().dose)


def test_values_that_the_file_declares_missing_are_so(tmp_path):
    content = written(tmp_path, "write_sav", FRAME.fillna(97), missing_ranges={"a": [{"lo": 90, "hi": 99}]})
    assert_is_the_table(here(content), sorted(ORDER))


@pytest.mark.parametrize("writer", ["to_parquet", "to_feather"])
def test_arrow_files_keep_the_order_of_categories(writer):
    file = io.BytesIO()
    getattr(FRAME.assign(dose=pd.Categorical(FRAME.dose, ORDER), tags=[[1]] * 12), writer)(file)
    assert_is_the_table(here(file.getvalue()), ORDER)


@pytest.mark.parametrize("file", ["table.rds", "workspace-xz.rda", "labelled-ascii.rds"])
def test_r_files_keep_the_order_of_a_factor(file):
    assert_is_the_table(here((HARD_CASES / file).read_bytes()), ORDER)


def test_any_object_of_a_workspace_can_be_chosen():
    content = (HARD_CASES / "workspace-xz.rda").read_bytes()
    assert here(content, sheet="small").names == ["u"]
    assert here(content, sheet="spectra").names == ["nm900", "nm902"]
    assert here(content, sheet="the vectors and matrices").names == ["x1", "x2"]
    with pytest.raises(bvs.InputError, match=r"There is no object “big”. Choose from .*small"):
        here(content, sheet="big")


def test_the_same_numbers_from_stata_r_and_json_by_content_alone():
    first, *others = (
        bvs.read_table((HARD_CASES / name).read_bytes())
        for name in ("table.dta", "table-bzip2.rda", "table.json")
    )
    for other in others:
        assert other.names == first.names == ["v1", "v2", "v3", "v4"]
        np.testing.assert_allclose(np.c_[other.X, other.y], np.c_[first.X, first.y])


def test_a_file_can_be_chosen_from_an_archive():
    content = zipped(train=CSV, test="b,y\n1,2\n3,5\n4,4\n")
    assert (here(content).n, here(content, sheet="test").names) == (11, ["b"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\n<!DOCTYPE html><html>", "a web page"),
        (b"SQLite format 3\0", "an SQLite database"),
        (b"\x89PNG\r\n", "a picture"),
        (gzip.compress(b"%PDF-1.7", mtime=0), "a PDF"),
        (zipped(**{"word/document.xml": ""}), "a Word document"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "has a password"),
        (b'{"name": "x"}', "holds no table"),
        (b'[{"a": 1},\n{"a": }]', "damaged at line 2"),
        (b"$FL2 and no more", "SPSS file is damaged"),
        (gzip.compress(CSV, mtime=0)[:-20], "gzip file is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read_is_named_truly(content, cause):
    with pytest.raises(bvs.InputError, match=cause):
        here(content)


@pytest.mark.parametrize(
    ("limit", "value", "content", "cause"),
    [
        ("LONGEST_LINE", 1000, b"1," * 600, "A line is over the limit of 1,000 characters"),
        ("MOST_CHARACTERS", 50, CSV, "more than the limit of 50 characters"),
        ("MOST_BYTES", 10**6, gzip.compress(bytes(10**7), mtime=0), "unpacks to more than the limit of 1 MB"),
        ("MOST_MEMORY", 10**7, CSV, "more memory than the limit of 10 MB"),
        ("MOST_SECONDS", 0, CSV, "longer than the limit of 0 seconds"),
    ],
    ids=["line", "text", "unpacked", "memory", "time"],
)
def test_a_limit_is_named(monkeypatch, limit, value, content, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(bvs.InputError, match=cause):
        open_table(content, Options())


def test_a_reader_that_crashes_takes_nothing_with_it(monkeypatch, tmp_path):
    (tmp_path / "crash.py").write_text("import os; os._exit(139)")
    monkeypatch.setattr(isolation, "_CHILD", tmp_path / "crash.py")
    with pytest.raises(bvs.InputError, match="its reader crashed"):
        hard_case("table.dta")


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces this cap.")
def test_small_files_that_swell_are_refused_under_a_memory_cap(tmp_path):
    (tmp_path / "one-line.csv").write_bytes(b"1.5," * 24_750_000)
    script = """
import resource, sys
import bvs_core as bvs
resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9, 2 * 10**9))
for file in sys.argv[1:]:
    try:
        bvs.read_table(file)
    except bvs.InputError as error:
        print(error)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
    files = [HARD_CASES / "repeated-note.xlsx", tmp_path / "one-line.csv"]
    *refusals, kilobytes = subprocess.check_output(
        [sys.executable, "-c", script, *files], text=True
    ).splitlines()
    assert ["the limit of" in line and "damaged" not in line for line in refusals] == [True, True]
    assert int(kilobytes) < 2 * 10**6
