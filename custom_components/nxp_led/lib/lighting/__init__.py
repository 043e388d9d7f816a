"""What the LEDs should show: colours, fades and effects. Pure, given the time."""
