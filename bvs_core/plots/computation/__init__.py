"""How a method reached its answer, and how near the exact one it came."""
