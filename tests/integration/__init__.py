"""The integration in Home Assistant, through the real smbus2, on simulated pins."""
