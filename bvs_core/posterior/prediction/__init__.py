"""What a result says of new rows and of new responses."""
