"""The controls and charts that the pages share."""
