"""Good orders of many candidates, without a proof: first guesses, and moves that improve them."""
