"""The blueprints, run against simulated chips."""
