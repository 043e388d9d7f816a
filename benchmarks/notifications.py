"""What it costs to show a notification, and to keep it showing."""

from .long_runs import JumpingClock
from .rig import running
from .table import Rows

MINUTES = 10
LOOKS: dict[str, dict[str, str] | None] = {
    "None": None,
    "Steady": {},
    "Endless blink": {"effect": "blink_fast"},
}


async def notifications() -> Rows:
    """How much an RGB light's notification costs. Every wake of the loop counts."""
    yield (
        "Chip",
        "Notification",
        "Transfers to show it",
        "Bytes to show it",
        f"Bytes in {MINUTES} minutes",
        f"Wakes in {MINUTES} minutes",
    )
    # A PCA9685 has no blink of its own, which shows what the other two save.
    for model in ("pca9633", "pca9532", "pca9685"):
        for name, look in LOOKS.items():
            yield model.upper(), name, *(f"{n:,}" for n in await _cost(model, look))


async def _cost(model: str, look: dict[str, str] | None) -> tuple[int, int, int, int]:
    async with running(None) as rig:
        await rig.add(model, "Small", "RGB")
        await rig.turn_on("light.lamp", color_name="blue")
        clock = JumpingClock(rig)
        async with clock.installed():
            await clock.run(300)
            shown = rig.record_writes()
            if look is not None:
                await rig.call(
                    "notify", entity_id="light.lamp", color_name="red", **look
                )
            # Let the save of the new state pass.
            rig.record_writes()
            await clock.run(300)
            kept = rig.record_writes()
            wakes = await clock.run(60 * MINUTES)
            return (
                len(shown),
                sum(write.size for _, write in shown),
                sum(write.size for _, write in kept),
                wakes,
            )
