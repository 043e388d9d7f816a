"""The parts of a coordinator: its queue of commands, its bus and its reports."""
