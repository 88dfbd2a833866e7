"""The kinds of file that can hold a table, each told by its content."""
