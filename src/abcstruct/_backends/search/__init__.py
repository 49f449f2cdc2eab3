"""Exact search on profiles without structure. `tree.py` is its centre."""
