from playwright.sync_api import expect


def test_it_opens_on_a_result_and_a_link_restores_a_wrong_prior(server, visit):
    teacher = visit(f"{server}/calibration")
    expect(teacher.element("reading")).to_contain_text("Point mass. No gap beyond sampling error")
    teacher.press("truth_from", "Truth from another prior", chart="reliability")
    expect(teacher.element("reading")).to_contain_text("Point mass. Not calibrated")
    teacher.drag("tau2", 0.2, chart="reliability")
    teacher.press("prior", "Continuous mixture")
    assert float(teacher.link["point-mass.tau2"]) < 1
    student = visit(teacher.page.url)
    for chart in ("reliability", "power", "coverage"):
        assert student.charts()[chart] == teacher.charts()[chart]


def test_stopping_a_long_study_keeps_a_result(server, visit):
    student = visit(f"{server}/calibration?repeats=5000")
    student.page.get_by_role("button", name="Run it").click()
    expect(student.page.get_by_text("is running")).to_be_visible()
    student.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(student.page.get_by_text("was stopped")).to_be_visible()
    student.settle()
    assert student.charts()["reliability"]
    expect(student.element("reading")).not_to_contain_text("5,000 repeats")
