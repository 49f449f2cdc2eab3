"""Step 3: what each column holds, and the columns that belong together as a `Question`."""
