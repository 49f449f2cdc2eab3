"""Pictures of ballots. matplotlib is imported only when one is drawn."""
