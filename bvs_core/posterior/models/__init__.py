"""The posterior over whole models, and over the hyperparameters."""
