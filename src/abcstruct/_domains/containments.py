"""Which built-in domain lies within which: Elkind and Lackner's figure of relations."""

_ARROWS = {
    "2PART": ("PART", "VEI", "CEI", "WSC"),
    "PART": ("DUE",),
    "VEI": ("DUE",),
    "CEI": ("DUE",),
    "WSC": ("DUE",),
    "DUE": ("VI", "CI"),
    "VI": ("SSC",),
    "CI": ("DE", "PSP", "PE", "SSC"),
    "DE": ("CI",),
    "PSP": ("CI",),
    "PE": ("CI",),
    "SSC": ("PSC",),
    "PSC": ("SSC",),
}


def _reached_from(name: str) -> set[str]:
    reached = [name]
    for inner in reached:
        reached += [outer for outer in _ARROWS[inner] if outer not in reached]
    return set(reached)


_AROUND = {name: _reached_from(name) for name in _ARROWS}


def settled_by(name: str, answer: bool) -> list[str]:
    """The domains that share this answer: those around it for a yes, within it for a no."""
    if name not in _AROUND:
        return [name]
    if answer:
        return list(_AROUND[name])
    return [inner for inner, around in _AROUND.items() if name in around]
