"""The linear algebra and the log posterior that the engines over models share."""
