"""How well the model describes and predicts the data."""
