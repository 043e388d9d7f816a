"""The entities of the `sign` fixture."""

SIGN, SPEED, REVERSE = "light.sign", "number.sign_effect_speed", "switch.sign_reverse"
MARQUEE = [{0, 3, 6}, {1, 4, 7}, {2, 5}]
ALL = set(range(8))
