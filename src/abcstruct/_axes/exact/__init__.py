"""Searches that prove an order optimal, in time exponential in the number of candidates."""
