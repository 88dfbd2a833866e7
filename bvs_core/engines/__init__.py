"""How posteriors are computed. Everything here is on the working scale."""
