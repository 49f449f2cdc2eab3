"""Step 2: the heading of each column, and the rows below the header that may be ballots."""
