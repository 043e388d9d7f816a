"""An entry whose chip is away: how it notices the chip's return, and its lights."""
