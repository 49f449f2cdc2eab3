"""Exact flow and covering algorithms, shared by the backends and the ties."""
