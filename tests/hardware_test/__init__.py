"""The test for a real board, run on simulated ones."""
