"""From the bytes of a file to a `Dataset`: cells, then a layout, then typed columns."""
