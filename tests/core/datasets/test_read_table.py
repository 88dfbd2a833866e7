import csv
import datetime
import io
import zipfile
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.io import savemat

import bvs_core as bvs
from bvs_core.datasets.files import limits
from bvs_core.datasets.files.formats.parsing import parse
from bvs_core.datasets.files.regression import Choices, Regression
from bvs_core.datasets.files.table import Options
from bvs_core.priors import PRIORS

CLEAN = "a,b,y\n1.5,4,2.5\n2.25,1,3\n0.5,7,1\n3,2,8\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


def read(text, *arguments, **options):
    return bvs.read_table(text.encode(), *arguments, **options)


def said(data, *words):
    return any(all(word in note for word in words) for note in data.notes)


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def matlab(**matrices):
    saved = io.BytesIO()
    savemat(saved, matrices, do_compression=True)
    return saved.getvalue()


@settings(derandomize=True, deadline=None, max_examples=400)
@given(
    seed=st.integers(0, 999),
    shape=st.tuples(st.integers(6, 25), st.integers(1, 5)),
    encoding=st.sampled_from(ENCODINGS),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    separator=st.sampled_from([",", ";", "\t", " "]),
    marks=st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", "\u00a0"), (".", "'")]),
    title=st.sampled_from([[], ["Results"], ["Survey of 2024, second wave", ""], ["# made by hand"]]),
    missing=st.sampled_from([None, "NA", "n/a", "NaN", ".", "?", "#N/A", "NULL"]),
    extras=st.sets(
        st.sampled_from(["row names", "R", "blank rows", "blank column", "spaces", "quotes", "text"])
    ),
    header=st.booleans(),
)
def test_a_table_reads_back_however_it_was_written(
    seed, shape, encoding, ending, separator, marks, title, missing, extras, header
):
    rng, (n, p) = np.random.default_rng(seed), shape
    values = (rng.standard_normal((n, p + 1)) * 10.0 ** rng.integers(0, 6, p + 1)).round(2)
    names = [*(f"größe{j}" if header else f"x{j + 1}" for j in range(p)), "Y"]
    written = str.maketrans({".": marks[0], ",": marks[1]})
    rows = [[f"{value:,.2f}".translate(written) for value in row] for row in values]
    if missing:
        lost = rng.integers(n)
        rows[lost][rng.integers(p + 1)], values = missing, np.delete(values, lost, axis=0)
    top = list(names)
    if header and "text" in extras:
        top, rows = [*top, "site"], [[*row, "north side"] for row in rows]
    if header and extras & {"row names", "R"}:
        top, rows = (
            [""] * (separator != " " and "R" not in extras) + top,
            [[str(i + 1), *r] for i, r in enumerate(rows)],
        )
    rows = [top, *rows] if header else rows
    if "blank column" in extras and separator != " " and "R" not in extras:
        rows = [[*row[:1], "", *row[1:], ""] for row in rows]
    if "spaces" in extras and separator != " ":
        rows = [[f" {cell}  " for cell in row] for row in rows]
    if "blank rows" in extras:
        rows = [[], *rows[:3], [""] * len(rows[0]), *rows[3:], [], []]
    text = io.StringIO()
    text.write("".join(line + ending for line in title))
    quoting = csv.QUOTE_ALL if "quotes" in extras else csv.QUOTE_MINIMAL
    csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(rows)
    data = bvs.read_table(text.getvalue().encode(encoding), "y")
    assert data.names == names[:-1]
    np.testing.assert_array_equal(np.column_stack([data.X, data.y]), values)


def dataset_or_input_error(content):
    with suppress(bvs.InputError):
        # A process for each try would be slow, and only scipy's reader can crash.
        apart = content.startswith(b"MATLAB")
        data = bvs.read_table(content) if apart else Regression(parse(content, Options()), Choices()).data
        assert np.isfinite(data.X).all()
        assert data.n >= 3


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.binary(max_size=200) | st.text('0123456789.,;\t \n\r"-eyNA%é', max_size=200).map(str.encode))
def test_any_bytes_give_a_data_set_or_an_input_error(content):
    dataset_or_input_error(content)


@pytest.mark.parametrize(
    ("content", "tries"),
    [
        (CLEAN.encode(), 600),
        (CLEAN.encode("utf-16"), 200),
        (workbook(a=[["x", "y"], [1, 2], [3, 5], [4, 4]]), 100),
        (matlab(X=np.eye(4), y=np.arange(4.0)), 6),
    ],
    ids=["csv", "utf-16", "xlsx", "mat"],
)
def test_so_do_damaged_files(content, tries):
    rng = np.random.default_rng(0)
    for _ in range(tries):
        damaged = np.frombuffer(content, np.uint8).copy()
        damaged[rng.integers(len(damaged), size=2)] = rng.choice(
            [*b'\n,;" 0x', *rng.integers(256, size=3)], 2
        )
        dataset_or_input_error(damaged.tobytes()[: rng.choice([len(damaged), rng.integers(len(damaged))])])


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ["возраст", "давление"]), ("cp1250", ["długość", "ciśnienie"]), ("cp1252", ["âge", "m³"])],
)
def test_windows_code_pages(encoding, names):
    content = CLEAN.replace("a,b", ",".join(names)).encode(encoding)
    assert bvs.read_table(content, encoding=encoding).names == names
    guessed = bvs.read_table(content)
    assert said(guessed, "encoding")
    assert guessed.names == names


@pytest.mark.parametrize("line", [2, 3, 5])
def test_a_typo_names_its_cell(line):
    lines = CLEAN.splitlines()
    lines[line - 1] = "1.2.3" + lines[line - 1][lines[line - 1].index(",") :]
    with pytest.raises(bvs.InputError, match=f"Column a, line {line}: “1.2.3” is not a number"):
        read("\n".join(lines))
    assert read("\n".join(lines), predictors=["b"]).names == ["b"]


def test_a_truly_ambiguous_mark_is_said_and_can_be_chosen():
    text = "a\ty\n1,234\t2\n2,500\t3\n7,125\t1\n"
    assert said(read(text), "Ambiguous", "in a")
    assert read(text).X[0, 0] == 1234
    assert read(text, decimal=",").X[0, 0] == 1.234
    assert not said(read(text, decimal=","), "Ambiguous")
    assert not read("a,y\n1.234,2\n2.500,3\n7.125,1\n").notes


def test_text_becomes_indicators_and_labels_are_left_out():
    answers, colours = ["no", "Yes", "yes"] * 4, ["None", "red", "blue", "red"] * 3
    rows = [
        f"{100 + i},person {i},2024-03-{i + 1:02},{answers[i]},{colours[i]},{i * i % 7}" for i in range(12)
    ]
    text = "\n".join(["patient_id,name,seen,smoker,colour,y", *rows])
    data = read(text)
    assert data.names == ["smoker=Yes", "colour=None", "colour=red"]
    assert data.X[:3].tolist() == [[0, 1, 0], [1, 0, 1], [1, 0, 0]]
    for words in [
        ("baseline", "no"),
        ("baseline", "blue"),
        ("IDs", "patient_id"),
        ("IDs", "name"),
        ("dates", "seen"),
    ]:
        assert said(data, *words)
    overruled = read(text, predictors=["patient_id", "SEEN "])
    assert overruled.X[2].tolist() == [102, 2]
    assert read(CLEAN, categorical=["b"]).names == ["a", "b=2", "b=4", "b=7"]


@pytest.mark.parametrize("prior", PRIORS.values())
def test_missing_cells_are_as_if_the_rows_were_dropped(prior):
    holed = read(CLEAN + ",3,4\n1,NA,2\n,1,\n")
    assert said(holed, "Dropped 3 of 7 rows", "a (2), y (1) and b (1)")
    assert bvs.fit(holed, prior()).summary().equals(bvs.fit(read(CLEAN), prior()).summary())
    assert holed.notes[0] in bvs.fit(holed, prior()).warnings


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("y\n", "y\n(cm),(kg),(s)\n"),
        "# " + CLEAN,
        "# " + CLEAN.replace(",", " "),
        CLEAN + "Total,14,14.5\n\nSource: made up\n",
        "  a     b   y\n" + CLEAN.partition("\n")[2].replace(",", "\t  "),
        "a,b,y\n1.5%,$4,2.5\n2.25%,$1,3\n0.5%,$7,1\n3%,$2,8\n",
    ],
)
def test_trimmings_do_not_change_the_numbers(text):
    data, clean = read(text), read(CLEAN)
    assert (data.names, data.X.tolist(), data.y.tolist()) == (clean.names, clean.X.tolist(), clean.y.tolist())


def test_ledger_negatives_spellings_of_a_category_and_a_stray_byte():
    text = "größe,town,y\n(1.5),Orléans,1\n2-,Orle\u0301ans.,2\n3,Lyon,4\n4,lyon,3\n"
    data = bvs.read_table(b"Title \xff\n" + text.encode())
    assert data.names == ["größe", "town=Orléans"]
    assert data.X.T.tolist() == [[-1.5, -2, 3, 4], [1, 1, 0, 0]]


def test_awkward_headers():
    assert read(CLEAN.replace("a,b", "a,a")).names == ["a", "a_2"]
    assert read(CLEAN.replace("a,b,y", "900,902,y")).names == ["900", "902"]
    assert read(CLEAN.replace("a,b", '"say ""so""\nthen",=1+1')).names == ['say "so"\nthen', "=1+1"]
    assert read(CLEAN.replace("a,b", "body mass,b").replace(",", "   ")).names == ["body mass", "b"]
    assert read(CLEAN.replace("a,b,y", "7,8,9"), "9", header=1).names == ["7", "8"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("a,y\n", "no rows|header"),
        ("y\n1\n2\n3\n", "one column"),
        (CLEAN.replace("2.25", "inf"), "Column a, line 3.*infinite"),
        ("a,y\n1,u\n2,v\n4,w\n", "response y holds text"),
        ("a,y\n1,2\n2,2\n4,2\n", "y is constant"),
        ("a,y\n1,2\n2,3\n", "At least 3 rows"),
        (CLEAN.replace("2.25", "2,25"), "more cells on line 3"),
        (CLEAN.replace("2.25", '"2.25'), "Line 3 opens a quotation mark"),
        (CLEAN.replace("y", "z"), "No column is called “y”. Choose from a, b and z"),
        ("%PDF-1.7", "PDF"),
    ],
)
def test_bad_files_name_their_cause(text, cause):
    with pytest.raises(bvs.InputError, match=cause):
        read(text, "y")


def test_workbook(tmp_path):
    day = datetime.date(2024, 1, 1)
    rows = [[None, day + datetime.timedelta(i), 1.234 + i, i % 2 == 0, i * i] for i in range(5)]
    content = workbook(
        notes=[["Read me"]], data=[["Title"], [], [None, "day", "a", "ok", "y"], *rows], other=rows
    )
    (tmp_path / "book.xlsx").write_bytes(content)
    data = bvs.read_table(tmp_path / "book.xlsx")
    assert data.names == ["a", "ok=True"]
    assert data.X[:, 0].tolist() == [row[2] for row in rows]
    assert said(data, "sheet “data”", "other")
    assert bvs.read_table(content, sheet="other").names == ["x2", "x3=True"]
    with pytest.raises(bvs.InputError, match="notes, data and other"):
        bvs.read_table(content, sheet="absent")


def test_matlab():
    made = bvs.simulate(8, 3)
    data = bvs.read_table(matlab(X=sparse.csc_array(made.X.T), Y=made.y, beta=np.ones(3), about="text"), "y")
    assert (data.names, data.X.tolist(), data.y.tolist()) == (made.names, made.X.tolist(), made.y.tolist())
    assert said(data, "Not used", "beta")
    with pytest.raises(bvs.InputError, match="a matrix X and a vector y"):
        bvs.read_table(matlab(X=made.X))


def test_limits(monkeypatch):
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(200_000))
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 100_000)
    for content in (bomb.getvalue(), matlab(X=np.eye(3), y=np.ones(3), text="a" * 200_000)):
        with pytest.raises(bvs.InputError, match="unpacks to more than the limit"):
            bvs.read_table(content)
    monkeypatch.setattr(limits, "MOST_CELLS", 10)
    for content in (CLEAN.encode(), workbook(a=[[1, 2, 3]] * 4), matlab(X=np.eye(4), y=np.ones(4))):
        with pytest.raises(bvs.InputError, match="limit of 10 cells"):
            bvs.read_table(content)
    monkeypatch.setattr(limits, "MOST_BYTES", 10)
    with pytest.raises(bvs.InputError, match="over the limit"):
        read(CLEAN)
