"""What the engines do, step by step, written down as they run. No step is computed here."""
