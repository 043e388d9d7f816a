"""Random sequences, checked against a model."""
