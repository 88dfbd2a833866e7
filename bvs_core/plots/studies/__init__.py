"""Studies of many fits: comparisons, sweeps and calibration."""
