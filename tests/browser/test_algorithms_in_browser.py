import pandas as pd
import pytest
from playwright.sync_api import expect

import bvs_core as bvs


class Player:
    def __init__(self, visitor):
        self.page = visitor.page
        self.scrubber = self.page.get_by_role("slider", name="Frame")
        self.says, self.stage = self.page.locator(".player .says"), self.page.locator(".player .stage")
        expect(self.stage.locator("svg").first).to_be_visible()

    @property
    def at(self):
        return int(self.scrubber.input_value())

    @property
    def last(self):
        return int(self.scrubber.get_attribute("max"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def seen(self):
        return self.says.inner_text(), self.stage.inner_text()


@pytest.mark.parametrize(
    ("query", "first", "last"),
    [
        ("prior=point-mass", "With 0 other variables", "After 2,250 sweeps"),
        ("prior=mixture&sampler=single-site", "With its coefficient drawn", "After 2,250 sweeps"),
        ("prior=susie", "Effect 1 is fitted", "IBSS has converged"),
        ("prior=sven", "From the empty model", "ends here, after 50 steps"),
    ],
)
def test_each_algorithm_plays_pauses_steps_and_scrubs_without_the_server(server, visit, query, first, last):
    visitor = visit(f"{server}/algorithms?{query}")
    player, page, faults = Player(visitor), visitor.page, []
    page.on("pageerror", faults.append)
    page.evaluate("() => { window.sent = 0; WebSocket.prototype.send = () => window.sent++; }")
    expect(player.says).to_contain_text(first)
    box = player.stage.bounding_box()
    assert box["y"] + box["height"] <= 768
    opening = player.seen()

    player.button("Step forward").click()
    assert player.at == 1
    assert player.seen() != opening
    player.button("Step back").click()
    assert (player.at, player.seen()) == (0, opening)

    player.button("Play").click()
    expect(player.scrubber).not_to_have_value("0")
    expect(player.scrubber).not_to_have_value("1")
    player.button("Pause").click()
    paused = player.at
    page.get_by_label("Speed").select_option("50")
    page.wait_for_timeout(200)
    assert player.at == paused

    track = player.scrubber.bounding_box()
    page.mouse.move(track["x"] + 0.1 * track["width"], track["y"] + track["height"] / 2)
    page.mouse.down()
    page.mouse.move(track["x"] + 0.9 * track["width"], track["y"] + track["height"] / 2, steps=5)
    scrubbed = player.at
    assert 0.8 < scrubbed / player.last < 1
    assert player.seen() != opening
    page.mouse.up()

    page.keyboard.press("ArrowLeft")
    assert player.at == scrubbed - 1
    page.keyboard.press("Space")
    expect(player.scrubber).to_have_value(str(player.last))
    expect(player.says).to_contain_text(last)
    expect(player.button("Play")).to_be_visible()
    page.keyboard.press("Home")
    assert player.seen() == opening
    assert (page.evaluate("window.sent"), faults) == (0, [])


def test_the_switch_sets_the_link_and_hiding_the_truth_keeps_the_place(server, visit):
    visitor = visit(f"{server}/algorithms")
    for label, link, says in [
        ("Shotgun search", {"prior": "point-mass", "method": "shotgun"}, "From the empty model"),
        ("Single-site Gibbs", {"prior": "mixture", "sampler": "single-site"}, "coefficient drawn"),
        ("Collapsed Gibbs", {"prior": "mixture"}, "0 other variables"),
        ("IBSS", {"prior": "susie"}, "Effect 1"),
    ]:
        visitor.press("algorithm", label)
        assert visitor.link == link
        expect(Player(visitor).says).to_contain_text(says)
    player = Player(visitor)
    player.scrubber.fill("5")
    expect(player.stage.locator(".truth")).not_to_have_count(0)
    visitor.press("truth", "Show the truth")
    expect(player.stage.locator(".truth")).to_have_count(0)
    assert player.at == 5


def test_a_phone_needs_no_sideways_scrolling(server, visit):
    player = Player(visit(f"{server}/algorithms?prior=sven", width=390, height=800, color_scheme="dark"))
    for part in player.page.locator(".player section, .player .controls > *").all():
        box = part.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390


def test_column_names_stay_text(server, visit, tmp_path):
    data, name = bvs.simulate(n=30, p=2, n_effects=1, phi=0.8), "<b>dose</b> & $x$"
    pd.DataFrame({name: data.X[:, 0], "age": data.X[:, 1], "y": data.y}).to_csv(
        tmp_path / "own.csv", index=False
    )
    visitor = visit(f"{server}/data")
    with visitor.changing():
        visitor.page.locator("input[type=file]").set_input_files(tmp_path / "own.csv")
    visitor.page.get_by_role("link", name="Algorithms").click()
    player = Player(visitor)
    expect(player.says).to_contain_text(name)
    visitor.press("algorithm", "Shotgun search")
    expect(player.stage.locator("table")).to_contain_text(f"add {name}")
    expect(visitor.page.locator(".player b")).to_have_count(0)
