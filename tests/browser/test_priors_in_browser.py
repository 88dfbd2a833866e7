from playwright.sync_api import expect


def test_the_expected_effects_move_the_sidebar_and_a_link_restores_the_view(server, visit):
    teacher = visit(f"{server}/priors")
    teacher.drag("expected_effects", 0.4, chart="coefficient_prior")
    effects = teacher.slider_text("expected_effects").inner_text()
    assert round(30 * float(teacher.link["pi"])) == int(effects) != 5
    expect(teacher.slider_text("pi")).to_have_text(teacher.link["pi"])
    expect(teacher.element("reading")).to_contain_text(f"expects {effects} of 30")

    teacher.open_tab("Draws", chart="drawn_indicators")
    teacher.press("prior_seed:next", "Draw again", chart="drawn_coefficients")
    assert visit(teacher.page.url).charts() == teacher.charts()

    teacher.open_tab("Shrinkage", chart="shrinkage_means")
    teacher.drag("observed_z", 0.2, chart="shrinkage_pips")
    student = visit(teacher.page.url)
    assert student.charts() == teacher.charts()
    assert set(student.link) == {"prior", "pi", "prior_seed", "observed_z", "priors_tab"}


def test_settings_survive_a_visit_to_explore(server, visit):
    visitor = visit(f"{server}/priors?prior=mixture&epsilon=0.001&rho=0.5&priors_tab=model")
    visitor.drag("expected_effects", 0.1, chart="implied_size")
    link, charts = visitor.link, visitor.charts()
    for page, chart in [("Explore", "pips"), ("Priors", "implied_size")]:
        with visitor.changing(chart):
            visitor.page.get_by_role("link", name=page).click()
        expect(visitor.slider_text("pi_b")).to_have_text(link["pi_b"])
        assert visitor.link == link
    assert visitor.charts() == charts


def test_the_truth_switch_stands_only_beside_the_chart_that_it_changes(server, visit):
    visitor = visit(f"{server}/priors")
    expect(visitor.element("truth")).to_have_count(0)
    visitor.open_tab("Model size and R²", chart="implied_size")
    assert "Truth" in visitor.charts()["implied_size"]
    visitor.press("truth", "Show the truth", chart="implied_size")
    assert "Truth" not in visitor.charts()["implied_size"]
