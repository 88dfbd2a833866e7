"""From text, or a sheet, to cells, and from cells to columns."""
