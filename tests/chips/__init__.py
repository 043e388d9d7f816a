"""The encoders and the I²C layer on simulated pins, without Home Assistant."""
