"""A calibration study, read aloud."""

from ..errors import counted
from .calibration import HALF, LEAST_REPEATS, Calibration
from .experiment import BINS

_LIKELY = slice(BINS * 7 // 10, BINS * 9 // 10)  # the PIPs around 0.8


def study_sentence(study: Calibration) -> str:
    """Whether the PIPs came true as often as they said, with the bin that shows it."""
    if not study.selects:
        share, error, _ = study.coverage().loc["intervals"]
        level = study.experiment.level
        gap = (
            "no gap beyond sampling error"
            if abs(share - level) <= 2.6 * error
            else "a gap beyond sampling error"
        )
        return f"It has no PIPs. Its {level:.0%} intervals held {share:.1%} of the coefficients: {gap}."
    table = study.reliability()
    off = table[table["off"]]
    if len(off):
        worst = (off["true"] - off["pip"]).abs().idxmax()
        row = off.loc[worst]
        return (
            f"Not calibrated. PIPs from {worst.left:g} to {worst.right:g} averaged {row['pip']:.3f}, but "
            f"{row['true']:.1%} of those {row['count']:,} came true."
        )
    if (table["repeats"] >= LEAST_REPEATS).sum() < BINS / 2:
        return "Too few PIPs lie away from 0 and 1 to judge. More repeats give more."
    likely = table.iloc[_LIKELY]
    verdict, count = "No gap beyond sampling error.", int(likely["count"].sum())
    if count < LEAST_REPEATS:
        return f"{verdict} Only {counted(count, 'PIP')} fell near 0.8."
    pip, true = ((likely[name] * likely["count"]).sum() / count for name in ("pip", "true"))
    return f"{verdict} PIPs near 0.8 averaged {pip:.2f}, and {true:.0%} of those {count:,} came true."


def selection_reading(study: Calibration) -> str:
    """What selecting at PIP > 0.5 finds."""
    row = study.power().iloc[HALF].dropna()
    if "fdr" not in row:
        return "nothing is selected."
    false = f"{row['fdr']:.0%} of its picks are false"
    if "power" not in row:
        return f"there is no effect to find, so {false}."
    return f"finds {row['power']:.0%} of the effects; {false}."
