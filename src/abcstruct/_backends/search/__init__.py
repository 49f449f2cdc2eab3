"""Exact search on profiles without structure."""
