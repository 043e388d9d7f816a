"""Restarting, and looking at what was saved and logged."""


def key_of(board):
    """Return the key of an entry's store."""
    return f"nxp_led.{board.entry.entry_id}"


def our_warnings(caplog):
    """Return what the integration has logged as a warning or worse."""
    return [
        record.message
        for record in caplog.records
        if record.name.startswith("custom_components") and record.levelno >= 30
    ]


async def restart(bench, board, meanwhile=None):
    """Take an entry through a restart of Home Assistant."""
    await bench.hass.config_entries.async_unload(board.entry.entry_id)
    bench.forget()
    if meanwhile:
        meanwhile()
    assert await bench.start(board)
