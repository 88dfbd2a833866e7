"""The glossary covers the terms on screen: every abbreviation, and the names of the priors."""

import re

from bvs_app.explore.tabs import TABS
from bvs_core.lessons.catalogue import BUNDLED, read_catalogue
from bvs_core.lessons.glossary import glossary
from bvs_core.priors import PRIORS
from support.pages import SMALL, page_at

# Kinds of file, units and names, which are no terms of statistics.
OTHER = {
    "BVS",
    "CSV",
    "TSV",
    "HTML",
    "JSON",
    "PNG",
    "SVG",
    "MB",
    "ID",
    "NA",
    "SPSS",
    "SAS",
    "MATLAB",
    "PLINK",
    "HDL",
    "US",
}
VIEWS = {
    "explore": [
        *(f"prior={prior}&tab={tab.key}" for prior in ("mixture", "sven") for tab in TABS),
        "prior=susie&tab=trace",
        "prior=g&g=bic&select=fdr",
        "prior=horseshoe",
    ],
    "data": ["two_blocks=true"],
    "priors": ["priors_tab=shrinkage"],
    "compare": ["compare_tab=scores", "compare_tab=coefficients"],
    "sensitivity": ["sweep_points=3"],
    "calibration": ["repeats=20"],
}
TERMS = " ".join(glossary()).casefold()


def words_on(page):
    for kind in ("markdown", "caption", "info", "warning", "success"):
        yield from (each.value for each in page.get(kind) if not re.match(r"\*\*\S+:\*\* ", each.value))
    for kind in ("select_slider", "selectbox", "segmented_control", "toggle", "metric"):
        for widget in page.get(kind):
            yield from (widget.label, widget.help, *getattr(widget, "options", ()))
    for table in page.dataframe:
        yield from re.findall(r'"(?:label|help)": "(.*?)"', table.proto.columns)


def abbreviations(text):
    return set(
        re.findall(r"\b[A-Z]{2,}(?:\(1\))?(?![A-Za-rt-z])", re.sub(r"\$.*?\$|\\", "", text, flags=re.DOTALL))
    )


def test_every_abbreviation_on_a_page_or_in_a_lesson_is_defined():
    pages = (page_at(f"{SMALL}&{query}", name=name) for name, queries in VIEWS.items() for query in queries)
    text = " ".join(words for page in pages for words in words_on(page))
    for lesson in read_catalogue([BUNDLED]).lessons.values():
        for step in lesson.steps:
            texts = [step.question, *step.replies, *(paragraph.text for paragraph in step.explanation)]
            text += " ".join(part for one in texts for part in one.parts if isinstance(part, str))
    found = abbreviations(text)
    assert {"MCSE", "AR(1)", "OLS"} <= found
    assert found - OTHER - set(glossary()) == set()
    for term in ("bulk ESS", "tail ESS", "genotype", "purity", "coverage", "autocorrelation"):
        assert term.casefold() in text.casefold()
        assert term in glossary()


def test_every_prior_is_defined():
    assert [prior.label for prior in PRIORS.values() if prior.label.casefold() not in TERMS] == []
