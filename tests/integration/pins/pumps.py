"""A running pump, and the time in which it has to be off."""

from ..bench import pin

PUMP = "switch.output"


async def running_pump(bench, model="pca9685", chip=None, **settings):
    """Return a board whose pump is on, and whose channel 1 is lit."""
    board = await bench.add(model, pin(0, "output", **settings), **chip or {})
    await bench.on(board.channel(1))
    await bench.call("switch.turn_on", PUMP)
    return board


async def pass_time(bench, seconds):
    """Wait, and let each try and each set-up end before the clock moves on."""
    end = bench.clock.now + seconds
    while bench.clock.now < end:
        await bench.wait(min(0.5, end - bench.clock.now))
        await bench.settle()
