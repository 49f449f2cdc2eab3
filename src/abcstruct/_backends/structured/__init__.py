"""Polynomial algorithms for party lists, a candidate axis or a voter line."""
