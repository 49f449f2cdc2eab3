"""Ties, once for all backends: describing, listing and counting the winning committees."""
