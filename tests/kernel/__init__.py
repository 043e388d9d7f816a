"""Tests of the I²C layer on a real kernel. Run them with scripts/kernel-test."""
