"""What a prior says before any data."""
