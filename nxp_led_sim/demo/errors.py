"""What can keep the demo from running."""


class DemoError(Exception):
    """A failure whose message tells the user what to do."""
