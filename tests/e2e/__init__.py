"""Tests of a real server, through its frontend in a real browser."""
