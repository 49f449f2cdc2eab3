"""The nine properties, by abcvoting's names and in its order."""

from typing import NamedTuple


class Property(NamedTuple):
    title: str
    # What it means if the property holds, for a reader who has never heard of it.
    meaning: str
    has_quota: bool = True


PROPERTIES = {
    "pareto": Property(
        "Pareto optimality",
        "No other committee gives a voter more approved members and no voter fewer.",
        has_quota=False,
    ),
    "jr": Property(
        "Justified representation (JR)",
        "No group that is large enough for a seat, and agrees on a candidate, is left without "
        "any member.",
    ),
    "pjr": Property(
        "Proportional justified representation (PJR)",
        "A group that is large enough for some seats, and agrees on that many candidates, has "
        "that many members among its voters together.",
    ),
    "ejr": Property(
        "Extended justified representation (EJR)",
        "In a group that is large enough for some seats, and agrees on that many candidates, "
        "some voter has that many members.",
    ),
    "ejr+": Property(
        "EJR+",
        "In a group that is large enough for some seats, and agrees on one candidate who lost, "
        "some voter has that many members.",
    ),
    "fjr": Property(
        "Full justified representation (FJR)",
        "No group could fill its share of the seats so that each of its voters has more members "
        "than its best-served voter has now.",
    ),
    "priceability": Property(
        "Priceability",
        "With equal money, the voters could pay one price for each member, and no loser's "
        "supporters would have more than that price left.",
        has_quota=False,
    ),
    "stable-priceability": Property(
        "Stable priceability",
        "The voters could pay for the members so that no loser's supporters could offer more "
        "than the price, even if each gave up a member for it.",
        has_quota=False,
    ),
    "core": Property(
        "The core",
        "No group could fill its share of the seats so that each of its voters has more members "
        "than now.",
    ),
}
