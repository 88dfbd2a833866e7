"""Ways out: tables, draws, code, a report and scenario files."""
