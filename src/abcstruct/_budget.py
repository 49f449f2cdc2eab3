"""A limit on search, counted in steps so that it ends at the same point on every machine."""


class OutOfSteps(Exception):
    """The budget is spent. The backend that searched turns this into a public error."""


class Budget:
    """One step is about one pass over the distinct ballots that are still in question."""

    def __init__(self, limit: int | None) -> None:
        self.limit = limit
        self.spent = 0

    def spend(self, steps: int = 1) -> None:
        if not self.allows(steps):
            raise OutOfSteps
        self.spent += steps

    def allows(self, steps: int) -> bool:
        return self.limit is None or self.spent + steps <= self.limit

    def renew(self) -> None:
        """Starts afresh: the limit holds for each answer, not for a whole list of them."""
        self.spent = 0
