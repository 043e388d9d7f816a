"""A second light on the LEDs of a lamp, which shows while that is off."""
