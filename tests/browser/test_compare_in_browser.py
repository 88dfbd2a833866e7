from playwright.sync_api import expect


def test_a_link_restores_several_priors_with_their_settings(server, visit):
    teacher = visit(f"{server}/compare")
    teacher.press("compare", "SVEN", chart="compared_pips")
    teacher.press("prior", "SuSiE")
    teacher.drag("K", 0.01, chart="compared_pips")
    teacher.press("prior", "Point mass")
    teacher.open_tab("Coefficients", chart="compared_intervals")
    assert (teacher.link["compare"], teacher.link["susie.K"]) == ("point-mass mixture susie g", "1")
    expect(teacher.element("reading")).to_contain_text("They disagree")
    assert visit(teacher.page.url).charts() == teacher.charts()


def test_a_link_restores_one_prior_at_two_settings(server, visit):
    teacher = visit(f"{server}/compare")
    teacher.press("versus", "One prior, two settings", chart="compared_pips")
    teacher.drag("b-tau2", 0.9, chart="compared_pips")
    assert float(teacher.link["b.tau2"]) > 100
    student = visit(teacher.page.url)
    expect(student.slider_text("b-tau2")).to_have_text(teacher.link["b.tau2"])
    assert student.charts() == teacher.charts()
