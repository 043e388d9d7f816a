"""What a pump does in any trouble.

A pump stands for any pin that may be on only while Home Assistant could turn it off:
one whose own `on_start` is off, or that has a time limit.

| Trouble                   | Event        | A pump           | Any other pin      |
|---------------------------|--------------|------------------|--------------------|
| start-up, or a crash      | STARTED      | is off           | follows `on_start` |
| reload                    | RELOADED     | stays, time runs | stays              |
| outage                    | CONTACT_LOST | goes off         | stays              |
| reload in an outage       | RESUMED      | goes off         | stays              |
| brief power cut           | RESET        | off, if timed    | is back            |
| stop, or a bug of ours    | STOPPED      | goes off         | stays              |
| entry disabled or deleted | DISABLED     | goes off         | goes off           |
| entry moved               | MOVED        | off on each chip | moves to the new   |

A pin that was told to be off stays off, unless `on_start` turns it on at a start. So
does one that is removed, or whose entity is disabled. A supply follows its LEDs until
the entry leaves the chip.

A chip that is away holds its outputs, so "goes off" means within 3 s of its return.
Whoever has the chip tries it every 2 s, and writes as soon as it answers:

| The entry          | What turns the pump off                                       |
|--------------------|---------------------------------------------------------------|
| runs               | `guard.py` turns it off on the board, which is written whole. |
| waits for its chip | Its set-up runs, and the new guard gets STARTED or RESUMED.   |
| has left the chip  | `turn_offs.py` waits for the chip in its place.               |

Both files ask `rule.py` which pins. `former_pins.py` keeps track of the removed ones.

Where software cannot do it:

- Nothing waits for a chip once Home Assistant has stopped.
- An entry that is unsure of its adapter, or whose chip is another's, writes nothing.
- After a deletion or a move, a chip that has lost power is left as it powered on.
- A write-only chip cannot report a power cut, so there even a timed pump comes back.
- Noise can hide a running pump until the next check: see `I2cDevice.check`.
"""
