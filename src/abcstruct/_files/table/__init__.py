"""Tables, read in five steps: `cells`, `header`, `questions`, `choice` and `ballots`.

Each step is settled before the next. `steps` runs them, and `words` has the hints that they share.
"""
