"""How a brightness becomes a duty, and back.

The eye sees a duty of 18 % as half as bright as full. So a brightness is taken as CIE
1976 lightness. `color/curves.py` then fits that between a light's lowest and highest
output.
"""


def lightness(duty: float) -> float:
    """Return how bright a duty looks, from 0 to 1: CIE 1976 L*, over 100."""
    if duty <= 216 / 24389:
        return duty * 24389 / 2700
    return 1.16 * float(duty ** (1 / 3)) - 0.16


def duty_for(level: float) -> float:
    """Return the duty that has a given lightness."""
    if level <= 0.08:
        return level * 2700 / 24389
    return ((level + 0.16) / 1.16) ** 3 if level < 1 else 1.0
