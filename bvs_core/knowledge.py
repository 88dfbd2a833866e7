"""What the user knows of single variables."""

from .settings import Domain, Setting, Slider

ALWAYS = Setting(
    "Always in the model",
    "Variables to adjust for. They get a flat prior, like the intercept, and only the others are selected "
    "or shrunk.",
    of_variables=True,
)
PRIOR_ODDS = Setting(
    "Prior odds",
    "A factor on one variable's prior odds of being in the model: 4 makes it four times as likely to be in "
    "rather than out, and 0.25 a quarter as likely.",
    domain=Domain("a number from 1e-6 to 1e6", 1e-6, 1e6),
    slider=Slider(0.001, 1000),
    of_variables=True,
)
