"""The Data page, run without a browser."""

import asyncio
import gc
import io
import weakref
from tempfile import SpooledTemporaryFile
from urllib.parse import parse_qsl

import numpy as np
import openpyxl
import pandas as pd
import pytest
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from streamlit.testing.v1 import AppTest

import bvs_core as bvs
from bvs_app.compute import cache
from bvs_app.data import privacy
from bvs_app.server import MAIN_SCRIPT
from bvs_app.state import uploads
from bvs_app.state.visit import Visit
from bvs_core import links
from bvs_core.plots.data.against_response import MOST_POINTS, against_response
from bvs_core.plots.data.correlations import LEADING, correlations
from bvs_core.resources import ROOT
from bvs_core.scenario import Scenario
from support.answers import HARD_CASES
from support.pages import charts, messages, opened, put, ran

GOOD = "id,secret,dose,y\n1,0.5,1,2\n2,1.5,2,4.5\n3,1,1,3\n4,4,2,8\n5,3,3,7.5\n6,2,3,4\n"


def go(page, name):
    link = dict(page.query_params)
    page.switch_page(str(ROOT / "pages" / f"{name}.py")).query_params.update(link)
    return ran(page)


def data_page(query="prior=susie"):
    return go(opened(query), "data")


def upload(page, content, name="private.csv"):
    content = content.encode() if isinstance(content, str) else content
    return ran(page.main.file_uploader[0].set_value((name, content, "text/csv")))


def in_use(page):
    return page.session_state["_visit"].draft.scenario()[0].dataset()


@pytest.mark.parametrize(
    ("query", "words"),
    [("two_blocks=true&p2=5", "two blocks"), ("p=1&n_effects=1", "1 predictor"), ("data=gasoline", "Terms")],
)
def test_it_opens_on_the_current_data(query, words):
    page = data_page(f"prior=susie&{query}")
    assert (len(charts(page)), len(page.main.file_uploader)) == (2, 1)
    assert words in messages([*page.main.markdown, *page.main.caption])
    np.testing.assert_array_equal(page.main.dataframe[0].value.iloc[:, 0], in_use(page).y[:100])


def test_the_preview_shows_both_blocks():
    assert {"x1", "z1"} <= set(data_page("two_blocks=true&p=60&p2=5").main.dataframe[0].value)


def test_an_upload_is_parsed_once_and_survives_other_data_and_pages(monkeypatch):
    parsed, parse = [], uploads.open_table
    monkeypatch.setattr(uploads, "open_table", lambda *given: parsed.append(1) or parse(*given))
    page = put(upload(data_page(), GOOD), "upload:response", "dose")
    data = in_use(page)
    assert (data.response, data.names) == ("dose", ["secret", "y"])
    assert in_use(put(page, "data", "cement")).n == 13
    assert in_use(put(go(page, "explore"), "data", "upload")) is data
    assert go(page, "data").get_by_key("upload:response").value == "dose"
    assert parsed == [1]
    assert "Your file" not in data_page().get_by_key("data").options


def test_the_origin_reads_the_same_data_again():
    page = upload(data_page(), GOOD)
    for key, value, names in [
        ("categorical", ["dose"], ["secret", "dose=2", "dose=3"]),
        ("left_out", ["secret"], ["id", "dose=2", "dose=3"]),
        ("only", "Only…", ["id", "dose=2", "dose=3"]),
        ("kept", ["secret"], ["secret"]),
        ("encoding", "UTF-8", ["secret"]),
    ]:
        data = in_use(put(page, f"upload:{key}", value))
        again = bvs.read_table(GOOD.encode(), **data.origin.arguments)
        assert data.names == again.names == names
        np.testing.assert_array_equal(data.X, again.X)


def test_a_failed_upload_changes_nothing_and_can_be_repaired_or_discarded():
    page = upload(data_page("prior=susie&K=2"), GOOD)
    data, link = in_use(page), dict(page.query_params)
    assert "PDF" in messages(upload(page, "%PDF-1.7").error)
    assert not ran(page.get_by_key("upload:undo").click()).error
    assert "Column secret, line 3" in messages(upload(page, GOOD.replace("1.5", "1.5x")).error)
    assert (in_use(page), page.query_params) == (data, link)
    assert in_use(put(page, "upload:left_out", ["id", "secret"])).names == ["dose"]
    assert put(page, "upload:separator", "Semicolons").error
    assert not put(page, "upload:separator", "Commas").error


def test_a_doubt_stands_beside_its_control():
    page = upload(data_page(), "a;y\n1.234;2\n2.500;3\n7.125;1\n")
    (box,) = [box for box in page.main.expander if box.label == "How the file is read"]
    assert "Ambiguous" in messages(box.warning)
    assert in_use(put(page, "upload:decimal", "Point: 1.5")).X[0, 0] == 1.234
    assert not page.warning


def test_a_sheet_without_a_table_still_offers_the_others():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, size in (("Short", 4), ("Long", 6)):
        sheet = book.create_sheet(title)
        for row in [["a", "y"], *([i * i + 0.5, i % 3] for i in range(size))]:
            sheet.append(row)
    book.save(file)
    page = upload(data_page(), file.getvalue(), "book.xlsx")
    assert in_use(page).n == 4
    assert put(page, "upload:sheet", "Sheet").error
    assert in_use(put(page, "upload:sheet", "Long")).n == 6


def same_from_the_exported_code(data, content):
    again = bvs.read_table(content, **data.origin.arguments)
    return again.names == data.names and np.array_equal(again.X, data.X)


def test_a_suspected_code_is_declared_in_one_click():
    content = (HARD_CASES / "code-999-positive.csv").read_bytes()
    page = upload(data_page(), content)
    assert in_use(page).n == 80
    data = in_use(ran(page.get_by_key("upload:declare").click()))
    assert (data.n, page.get_by_key("upload:missing").value) == (77, ["v1=999"])
    assert same_from_the_exported_code(data, content)


@pytest.mark.parametrize(("button", "names"), [("blamed", ["a"]), ("fill", ["a", "b"])])
def test_lost_rows_are_won_back_in_one_click(button, names):
    content = "\n".join(
        ["a,b,y", *(f"{i * i % 7},{'' if i % 3 == 0 else i % 5},{i % 4}" for i in range(30))]
    ).encode()
    page = upload(data_page(), content)
    assert "Only 20 of 30 rows" in messages(page.warning)
    data = in_use(ran(page.get_by_key(f"upload:{button}").click()))
    assert (data.n, data.names, bool(page.warning)) == (30, names, False)
    assert same_from_the_exported_code(data, content)


def test_na_can_be_made_a_category():
    content = "\n".join(
        ["a,g,y", *(f"{i * i % 7},{'NA' if i < 3 else 'uv'[i % 2]},{i % 4}" for i in range(30))]
    ).encode()
    data = in_use(put(upload(data_page(), content), "upload:not_missing", ["g=NA"]))
    assert (data.n, data.names) == (30, ["a", "g=u", "g=v"])
    assert same_from_the_exported_code(data, content)


def test_an_r_file_offers_its_objects():
    page = upload(data_page(), (HARD_CASES / "workspace-xz.rda").read_bytes(), "course.RData")
    assert (page.get_by_key("upload:sheet").label, in_use(page).n) == ("Object", 11)
    assert in_use(put(page, "upload:sheet", "small")).n == 5


def test_no_name_reaches_the_link_even_after_a_change_of_data():
    page = go(upload(data_page("draws=50&tab=trace"), GOOD), "explore")
    assert put(page, "trace", "beta_secret").get_by_key("trace").value == "beta_secret"
    page.session_state["_visit"].view |= dict.fromkeys(
        ["ticked", "coefficient_of", "sweep_variable"], "secret"
    )
    link = {"prior": "point-mass", "draws": "50", "tab": "trace"}
    assert ran(page).query_params == link | {"data": "upload"}
    assert put(page, "data", "cement").query_params == link | {"data": "cement"}
    assert links.to_link(Scenario(data=bvs.read_table(GOOD.encode()))) == {
        "prior": "point-mass",
        "data": "upload",
    }


@pytest.mark.parametrize("name", ["explore", "compare", "data"])
def test_a_link_asks_for_the_file_and_keeps_its_settings(name):
    link = dict(parse_qsl("prior=susie&K=2&data=upload&tab=effects"))
    page = AppTest.from_file(MAIN_SCRIPT, default_timeout=600)
    page.query_params.update(link)
    go(ran(page), name)
    assert "The file is needed" in messages(page.main.info)
    assert not charts(page)
    assert upload(go(page, "data"), GOOD).query_params == link
    assert len(charts(page)) == 2


def test_what_is_known_of_an_uploads_columns_stays_out_of_the_address():
    page = go(upload(data_page("prior=point-mass"), GOOD), "explore")
    put(put(page, "always", ["secret"]), "prior_odds", ["dose"])
    ran(page.button("pin").click())
    assert "flat prior: secret" in messages(page.caption)
    for each in (
        page,
        go(page, "compare"),
        go(page, "sensitivity"),
        put(go(page, "explore"), "data", "cement"),
    ):
        assert not any(name in str(each.query_params) for name in ("secret", "dose"))


def test_nothing_outlives_the_visitor(monkeypatch):
    here, data = Visit(), bvs.read_table(GOOD.encode())
    here.draft.shared[links.UPLOAD] = data
    here.uploads.made.add(data)
    cache.put((Scenario(data=data), 0.95), bvs.fit(data, bvs.SuSiE()))
    cache.put(Scenario(), "another visitor's")
    alive = weakref.ref(data)
    del data
    monkeypatch.setattr(privacy, "_LOOK_SECONDS", 0)
    presence = iter([False] * 5 + [True] + [False] * privacy._MISSED_LOOKS)
    privacy.forget_when_gone(here, presence.__next__)
    gc.collect()
    assert (alive(), list(presence), cache.get(Scenario())) == (None, [], "another visitor's")


def test_the_figures_agree_with_pandas_and_keep_an_outlier():
    base = bvs.simulate(2000, 70, phi=0.3, rho=0.6)
    frame = pd.DataFrame(5 + 3 * base.X, columns=base.names).assign(y=base.y)
    frame.loc[1234, "x2"] = 99
    data, r = bvs.Dataset(frame[base.names], frame.y), frame.corr()
    leading = r.y.abs().nlargest(LEADING + 1).index
    shown = ["y", *(name for name in base.names if name in leading)]
    np.testing.assert_allclose(correlations(data).data[0].z, r.loc[shown, shown], atol=1e-6)
    points, line = against_response(data, ["x2"]).data
    assert (len(points.x) <= MOST_POINTS + 4, points.x.max()) == (True, 99)
    np.testing.assert_allclose(line.y, np.polyval(np.polyfit(frame.x2, frame.y, 1), line.x), rtol=1e-5)


def test_a_large_upload_is_not_moved_to_disk(monkeypatch):
    async def body():
        yield b'--edge\r\nContent-Disposition: form-data; name="f"; filename="f.csv"\r\n\r\n'
        yield b"1,2\n" * 1_000_000 + b"\r\n--edge--\r\n"

    monkeypatch.setattr(MultiPartParser, "spool_max_size", 2**20)
    monkeypatch.setattr(SpooledTemporaryFile, "rollover", lambda file: pytest.fail("It went to disk."))
    data_page()
    parser = MultiPartParser(Headers({"content-type": "multipart/form-data; boundary=edge"}), body())
    with asyncio.run(parser.parse())["f"].file as file:
        assert len(file.read()) == 4_000_000
