"""Puts what the driver only infers to a real chip, and compares with the simulator."""
