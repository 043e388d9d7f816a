"""A house whose lights and pump the other integration drives."""

from .old_integration import light, number

DESK, STRIP, COVE = (f"light.pca9685_{name}" for name in ("desk", "strip", "cove"))
PUMP = "number.pca9685_pump"
HOUSE = (
    light("Desk", 0),
    light("Strip", 3, 2, 1),
    light("Cove", 4, 5, 6, 9),
    number("Pump", 12, mode="box"),
)
# The two integrations' full brightness differs by 16 counts.
SAME = 17 / 4096


async def light_the_house(bench):
    """Give each light a colour, and the pump a speed."""
    await bench.on(DESK, brightness=255)
    await bench.on(STRIP, brightness=90, hs_color=(200, 70))
    await bench.on(COVE, brightness=180, hs_color=(30, 40))
    await bench.call("number.set_value", PUMP, value=37)
