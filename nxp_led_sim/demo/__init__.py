"""A real Home Assistant with simulated LED boards, to try without hardware."""
