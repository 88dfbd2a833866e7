"""Each algorithm's equations, typeset, with its symbols defined and its plain code."""

import ast
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import streamlit as st

from ..text import plain

_TEXTBOOK = files("bvs_core.engines.textbook")


class Account(NamedTuple):
    files: tuple[str, ...]  # in the textbook folder
    steps: list[tuple[str, str]]  # a sentence, and its formula in LaTeX
    symbols: str
    scope: str  # how the engine goes beyond the code


_MARGINAL = (
    "A model is scored by its marginal likelihood, in which β and σ² are integrated out.",
    r"\begin{gathered} p(y \mid \gamma) \propto (\tau^2)^{-k/2}\, |A|^{-1/2}\, (b_0 + S/2)^{-(a_0 + m/2)} \\"
    r"A = X_\gamma^\top X_\gamma + I/\tau^2, \quad c = X_\gamma^\top y, \quad S = y^\top y - c^\top A^{-1} c"
    r"\end{gathered}",
)
_PI = ("π is drawn given the indicators.", r"\pi \mid \gamma \sim \text{Beta}(a + k,\ b + p - k)")
_MODEL_SYMBOLS = (
    "γⱼ is 1 if variable j is in the model, and k counts those that are, of p in all. "
    "m is the number of rows, less one for the intercept. "
)
_PRIOR_SYMBOLS = "The priors are π ~ Beta(a, b) and σ² ~ IG(a₀, b₀), where IG is the inverse gamma. "

ACCOUNTS = {
    "collapsed": Account(
        ("collapsed.py", "marginal.py"),
        [
            _MARGINAL,
            (
                "Each indicator is drawn given the others. A fixed π makes the prior odds π/(1 − π).",
                r"\frac{P(\gamma_j = 1 \mid \gamma_{-j}, y)}{P(\gamma_j = 0 \mid \gamma_{-j}, y)} = "
                r"\frac{p(y \mid \gamma_{-j}, \gamma_j = 1)}{p(y \mid \gamma_{-j}, \gamma_j = 0)} \cdot "
                r"\frac{a + k_{-j}}{b + p - 1 - k_{-j}}",
            ),
            (
                "In the swap move one member leaves, and competes for its place with every outsider.",
                r"P(j \text{ takes the place}) \propto p(y \mid \text{the others and } j)",
            ),
            (
                "The noise variance and the coefficients are drawn given the model.",
                r"\begin{gathered} \sigma^2 \mid \gamma, y \sim \text{IG}(a_0 + m/2,\ b_0 + S/2) \\"
                r"\beta_\gamma \mid \sigma^2, \gamma, y \sim N(A^{-1}c,\ \sigma^2 A^{-1}) \end{gathered}",
            ),
            (
                "The slab's variance is drawn given the coefficients, if it is learned.",
                r"\tau^2 \mid \beta, \sigma^2 \sim \text{IG}(a_1 + k/2,\ b_1 + \beta^\top\beta / 2\sigma^2)",
            ),
            _PI,
        ],
        f"{_MODEL_SYMBOLS}γ₋ⱼ and k₋ⱼ leave out variable j, and Xᵧ holds the columns that are in. "
        f"{_PRIOR_SYMBOLS}τ² is the slab's variance, with the prior IG(a₁, b₁).",
        "This is the point mass with π, σ² and τ² all learned. A fixed setting skips its draw, and the other "
        "priors change only p(y | γ).",
    ),
    "single-site": Account(
        ("single_site.py",),
        [
            (
                "Each coefficient is drawn given all the others.",
                r"\beta_j \mid \text{rest} \sim N\!\left(\frac{v_j\, x_j^\top r}{1 + v_j\, x_j^\top x_j},\ "
                r"\frac{\sigma^2 v_j}{1 + v_j\, x_j^\top x_j}\right)",
            ),
            (
                "Its indicator follows, by how well the slab and the spike explain that draw.",
                r"\frac{P(\gamma_j = 1 \mid \text{rest})}{P(\gamma_j = 0 \mid \text{rest})} = "
                r"\frac{\pi\, N(\beta_j;\, 0, \sigma^2\tau^2)}"
                r"{(1 - \pi)\, N(\beta_j;\, 0, \sigma^2\varepsilon)}",
            ),
            _PI,
            (
                "The noise variance is drawn given the coefficients.",
                r"\sigma^2 \mid \text{rest} \sim \text{IG}\!\left(a_0 + \tfrac{m + p}{2},\ "
                r"b_0 + \tfrac{\|y - X\beta\|^2 + \sum_j \beta_j^2 / v_j}{2}\right)",
            ),
        ],
        f"{_MODEL_SYMBOLS}xⱼ is column j, and r is what the other variables leave of y. vⱼ is the slab's "
        f"variance τ² if γⱼ = 1, and the spike's variance ε if not. {_PRIOR_SYMBOLS}",
        "A fixed π or σ² skips its draw.",
    ),
    "ibss": Account(
        ("ibss.py",),
        [
            (
                "Effect k is fitted to what the other effects leave, by trying each variable alone.",
                r"r = y - X \sum_{l \ne k} \alpha_l \mu_l, \quad \hat b_j = \frac{x_j^\top r}{x_j^\top x_j}, "
                r"\quad s_j^2 = \frac{\sigma^2}{x_j^\top x_j}",
            ),
            (
                "Each variable's Bayes factor gives the chance that the effect sits on it.",
                r"\text{BF}_j = \sqrt{\frac{s_j^2}{s_j^2 + \tau^2}}\, "
                r"\exp\!\left(\frac{\hat b_j^2}{2 s_j^2} \frac{\tau^2}{\tau^2 + s_j^2}\right), \quad "
                r"\alpha_{kj} = \frac{\text{BF}_j}{\sum_i \text{BF}_i}",
            ),
            (
                "If it sits there, its size is normal.",
                r"\eta_{kj} = \left(1/s_j^2 + 1/\tau^2\right)^{-1}, "
                r"\quad \mu_{kj} = \eta_{kj}\, \hat b_j / s_j^2",
            ),
            (
                "After all the effects, σ² is refitted. The PIPs combine the effects.",
                r"\sigma^2 = E\|y - X\beta\|^2 / n, \quad \text{PIP}_j = 1 - \prod_k (1 - \alpha_{kj})",
            ),
        ],
        "xⱼ is column j of n rows. b̂ⱼ is its least-squares estimate, with variance sⱼ². Effect k sits on "
        "variable j with probability αₖⱼ, and then has mean μₖⱼ and variance ηₖⱼ. τ² is its prior variance.",
        "Where τ² is estimated, each effect first gets the value that maximises the mean Bayes factor.",
    ),
    "shotgun": Account(
        ("shotgun.py", "marginal.py", "enumeration.py"),
        [
            _MARGINAL,
            (
                "The prior on models adds the same amount for each variable.",
                r"\log p(\gamma \mid y) = \log p(y \mid \gamma) + k \log\frac{w}{1 - w} + \text{constant}",
            ),
            (
                "The search moves to one of the neighbours that pass the screen.",
                r"P(\text{move to } \gamma) \propto p(\gamma \mid y)^{1/T}",
            ),
            (
                "The PIPs average over the best models that it has scored. Enumeration sums over all 2ᵖ.",
                r"\text{PIP}_j = \sum_\gamma \gamma_j\, p(\gamma \mid y) \Big/ \sum_\gamma p(\gamma \mid y)",
            ),
        ],
        f"{_MODEL_SYMBOLS}Xᵧ holds the columns that are in, w is a variable's prior chance of being in, and "
        "T is the temperature. SVEN has the slab variance τ² = 1/λ, and a₀ = b₀ = 0 in the prior of σ².",
        "The engine updates a Cholesky factor from one model to the next, in place of solving afresh.",
    ),
}


@cache
def _code(file: str) -> str:
    """Without its imports."""
    source = (_TEXTBOOK / file).read_text(encoding="utf-8")
    imports = [node for node in ast.parse(source).body if isinstance(node, ast.Import | ast.ImportFrom)]
    return "\n".join(source.splitlines()[imports[-1].end_lineno :]).strip()


def show(algorithm: str) -> None:
    account = ACCOUNTS[algorithm]
    with st.container(key="equations", gap="xsmall"):
        st.subheader("The steps", anchor=False)
        for sentence, formula in account.steps:
            words, mathematics = st.columns([2, 3], gap="medium", vertical_alignment="center")
            words.markdown(sentence)
            mathematics.latex(formula)
        st.caption(plain(account.symbols))
    with st.container(key="plain_code", gap="xsmall"):
        st.subheader("The same in NumPy", anchor=False)
        st.caption(plain(account.scope))
        st.code("\n\n\n".join(map(_code, account.files)))
