"""Speed and memory, measured in a real Home Assistant on the simulator."""
