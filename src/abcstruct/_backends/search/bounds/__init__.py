"""The bounds of the search. Each limits a node's committees by a sum of candidates' values."""
