"""Everything that knows abcvoting. Its modules import abcvoting only when they need it."""
