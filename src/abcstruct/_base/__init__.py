"""Bits, exact numbers, errors and text: what every other folder builds on."""
