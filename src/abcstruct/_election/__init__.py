"""Ballots and rules, exact and free of abcvoting's classes."""
