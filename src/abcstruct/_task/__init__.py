"""The election, shrunk to what tells committees apart, as backends work on it."""
