"""What a night light costs."""

from .long_runs import JumpingClock
from .rig import running
from .table import Rows


async def night_light() -> Rows:
    """Switch a lamp of a PCA9633 on and off, and leave it off for ten minutes."""
    yield "Night light", "Transfers for on and off", "Wakes"
    for glows in (False, True):
        async with running(None) as rig:
            await rig.add("pca9633", "Small")
            await rig.add_part("light", "Lamp", channel=0, night_light=glows)
            clock, lamp = JumpingClock(rig), "light.small_channel_0"
            async with clock.installed():
                if glows:
                    await rig.turn_on("light.lamp_night_light")
                writes = rig.record_writes()
                await rig.turn_on(lamp)
                await rig.turn_on(lamp, brightness=0)
                transfers = len(writes)
                # Let the save of the new state pass.
                await clock.run(300)
                wakes = await clock.run(600)
        yield "Glowing" if glows else "None", str(transfers), str(wakes)
