"""What an engine hands over, on the working scale."""
