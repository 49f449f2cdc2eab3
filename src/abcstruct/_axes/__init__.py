"""The closest axis: the order of the candidates on which ballots come nearest to intervals."""
