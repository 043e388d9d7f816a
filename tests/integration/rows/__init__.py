"""Rows of lights: `nxp_led.fill` and `nxp_led.chase`."""
