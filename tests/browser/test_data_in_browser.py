"""A student's own file, from the upload to the downloaded results."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import bvs_core as bvs
from support.answers import HARD_CASES
from support.dashboard import serving


def upload(visitor, name, content):
    with visitor.changing("correlations"):
        file = {"name": name, "mimeType": "text/csv", "buffer": content}
        visitor.page.locator("input[type=file]").set_input_files(file)


def explore(visitor):
    visitor.page.get_by_role("link", name="Explore").click()
    expect(visitor.element("chart_pips")).to_be_visible()
    visitor.settle()


def test_a_european_file_is_fitted_and_its_results_downloaded(server, visit):
    base = bvs.simulate(90, 3, phi=0.5, n_effects=1)
    clean = pd.DataFrame(base.X, columns=["Größe", "Prix €", "Température"]).round(4)
    soil = np.resize(["argile", "limon", "tourbière"], 90)
    y = (base.y + 2 * (soil == "tourbière")).round(4)
    text = clean.assign(Sol=soil, Récolte=y).to_csv(sep=";", decimal=",", index=False, lineterminator="\r\n")

    student = visit(f"{server}/data?prior=susie&K=3")
    upload(student, "récolte.csv", text.encode("cp1252"))
    expect(student.element("account")).to_contain_text("the baseline is “argile”")
    explore(student)
    student.open_tab("Save")
    with student.page.expect_download() as download:
        student.element("download_summary").get_by_role("button").filter(visible=True).click()

    results = pd.read_csv(download.value.path(), index_col=0)
    coded = clean.assign(**{f"Sol={level}": 1.0 * (soil == level) for level in ("limon", "tourbière")})
    expected = bvs.fit(bvs.Dataset(coded, y), bvs.SuSiE(n_effects=3)).summary()
    pd.testing.assert_frame_equal(results[["pip", "mean"]], expected[["pip", "mean"]], atol=1e-6)
    assert student.link == {"prior": "susie", "K": "3", "data": "upload", "tab": "save"}

    other = visit(student.page.url)
    expect(other.page.get_by_text("The file is needed")).to_be_visible()
    assert "Größe" not in other.page.content()
    assert other.link == student.link


def test_names_stay_text(server, visit):
    names = ["<img src=x>", "$a$", "[x](y)", "=1+1", 'say "so"\nagain']
    base = bvs.simulate(60, 5, phi=0.8, n_effects=5)
    student = visit(f"{server}/data?prior=susie")
    upload(student, "[a](y).csv", pd.DataFrame(base.X, columns=names).assign(y=base.y).to_csv().encode())
    main = student.page.get_by_test_id("stMain")
    for name in names[:4]:
        expect(student.element("chart_correlations")).to_contain_text(name)
    expect(main.locator("img, .katex, a[href=y]")).to_have_count(0)
    explore(student)
    expect(student.element("reading")).to_contain_text("$a$")
    expect(main.locator("img, .katex, a[href=y]")).to_have_count(0)


def test_the_command_serves_under_a_path_with_uploads_and_dragging(visit, tmp_path):
    with serving(tmp_path / "log.txt", base_path="stats/lab") as address:
        student = visit(f"{address}/data?prior=susie")
        upload(student, "genotypes.raw", (HARD_CASES / "plink-scattered-na.raw").read_bytes())
        expect(student.page.get_by_text("Only 24 of 150 rows are complete")).to_be_visible()
        student.element("upload-fill").get_by_role("button").click()
        expect(student.element("account")).to_contain_text("Filled in the column's mean")
        explore(student)
        expect(student.element("reading")).to_contain_text("rs5_A (>0.99)")
        with student.page.expect_response(
            lambda response: "/stats/lab/bvs-frame" in response.url and response.ok
        ):
            student.hold("K", 0.1)
