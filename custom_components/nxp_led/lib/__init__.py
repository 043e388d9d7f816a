"""Lighting, chips and I²C: all that knows nothing of Home Assistant."""
