"""Lights, from the action to the pins."""
