"""Adapters, the wire, and what goes wrong on it."""
