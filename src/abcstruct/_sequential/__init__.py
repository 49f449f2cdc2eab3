"""Rules that go in rounds. `count.py` is the way in, and `rules/` has a file for each."""
