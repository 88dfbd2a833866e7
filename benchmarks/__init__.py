"""Speed and scale, measured beside other programs in the same run."""
