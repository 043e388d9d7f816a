"""Starting, reloading, stopping and the saved state."""
