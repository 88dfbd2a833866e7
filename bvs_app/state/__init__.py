"""What a visitor has set: the session, its link parameters and its upload."""
