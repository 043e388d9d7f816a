"""Chips on a bus whose transfers take time."""

FRAME = 1 / 60


async def slow_bus(bench, chips, models=("pca9626",)):
    """Return chips on a 100 kHz bus."""
    bench.adapter().speed = 100_000
    boards = []
    for number in range(chips):
        model = models[number % len(models)]
        boards.append(
            await bench.add(model, address=0x40 + number, name=f"Chip {number}")
        )
        # Virtual time stands still in a call, so no call may have to wait for a rest.
        await bench.wait(0.1)
    return boards
