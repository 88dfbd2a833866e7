"""Numbers as sentences and labels write them."""

import math
import re

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def significant(value: float, figures: int) -> float:
    return float(f"{value:.{figures}g}")


def number(value: float, spec: str = ".3g") -> str:
    """With a true minus sign, and none on a value that rounds to zero."""
    return re.sub("^-", "−", format(value, f"z{spec}").replace("inf", "∞"))


def share_text(share: float) -> str:
    """As a percentage that is never rounded to all or nothing."""
    return "over 99.9%" if share > 0.999 else "under 0.1%" if share < 0.001 else f"{share:.1%}"


def ratio_text(log_ratio: float) -> str:
    """exp(log_ratio) to three figures, however far that lies outside floating point."""
    if not math.isfinite(log_ratio):
        return "0" if log_ratio < 0 else "undefined"
    decades = log_ratio / math.log(10)
    if -3 <= decades < 5:
        return f"{significant(10**decades, 3):,g}"
    lead, carry = f"{10 ** (decades % 1):.2e}".split("e")
    return f"{lead} × 10{str(math.floor(decades) + int(carry)).translate(_SUPERSCRIPTS)}"
