"""Step 5: the ballots of the chosen question, the rows that count, and their weights."""
