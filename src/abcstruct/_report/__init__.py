"""Comparisons of rules, and the report of one election. Nothing here searches or prints."""
