"""The coefficients, once the models are known."""
