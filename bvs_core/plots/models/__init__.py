"""The posterior over whole models, and the learned hyperparameters."""
