"""Switches, numbers, fans, supplies and inputs."""
