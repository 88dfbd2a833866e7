"""The Save tab, run without a browser."""

import pytest

from bvs_core.export import draws, report, scenario_file, tables
from bvs_core.parts import Part
from bvs_core.priors import PRIORS
from support.pages import opened


@pytest.mark.parametrize("prior", PRIORS)
def test_the_tab_offers_its_files_and_makes_none_unasked(prior, monkeypatch):
    made = []
    for module, name in (
        (tables, "csv_file"),
        (draws, "netcdf"),
        (report, "report"),
        (scenario_file, "write"),
    ):
        monkeypatch.setattr(module, name, lambda *_, name=name, **__: made.append(name))
    page = opened(f"prior={prior}&n=30&p=4&level=0.8&tab=save")
    labels = [button.proto.label for button in page.get("download_button")]
    assert {"Results", "Data", "Report (HTML)", "Scenario (JSON)", "Draws (netCDF)"} <= set(labels)
    assert ("Top models" in labels) == (Part.MODELS in PRIORS[prior].parts)
    assert f"bvs.{PRIORS[prior].__name__}()" in page.code[0].value
    assert "level=0.8" in page.code[0].value
    assert not made
