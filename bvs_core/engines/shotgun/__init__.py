"""The shotgun search."""
