"""Structured elections against one pass over the ballots."""

from functools import partial

from elections import DOMAINS, election
from measuring import (
    RULES,
    duration,
    factor,
    one_pass,
    peak_bytes,
    profile_bytes,
    side_by_side,
    table,
    with_plugin,
)

import abcstruct

# Voters, candidates, and seats.
CASES = [(100_000, 200, 20), (1_000_000, 200, 20), (100_000, 1_000, 100)]


def measure(docs):
    ratios = {}

    def rows():
        for num_voters, num_cand, size in CASES:
            for domain in DOMAINS:
                profile = election(domain, num_voters, num_cand)
                if abcstruct.solve(profile, size).domain != domain:
                    raise AssertionError(f"The {domain} election has more structure than that.")
                jobs = [partial(with_plugin, rule, profile, size) for rule in RULES]
                repeats = 7 if num_voters * num_cand <= 20_000_000 else 3
                reading, *times = side_by_side([partial(one_pass, profile), *jobs], repeats)
                passes = ratios[num_voters, domain, num_cand] = [t / reading for t in times]
                memory = ""
                if num_voters == 1_000_000:
                    memory = f"{peak_bytes(jobs[0]) / profile_bytes(profile):.1%}"
                del profile, jobs
                sizes = f"{num_voters:,}", f"{num_cand:,}", size
                yield *sizes, domain, duration(reading), *map(factor, passes), memory

    header = ["Voters", "Candidates", "k", "Domain", "One pass", "PAV, in passes"]
    text = table([*header, "MAV, in passes", "Extra memory, PAV"], rows())
    _plot(ratios, docs / "img" / "passes.png")
    return text


def _plot(ratios, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.2), layout="constrained")
    panels = figure.subplots(1, len(CASES), sharey=True)
    for axes, (num_voters, num_cand, size) in zip(panels, CASES, strict=True):
        for place, name in enumerate(RULES.values()):
            heights = [ratios[num_voters, domain, num_cand][place] for domain in DOMAINS]
            axes.bar(
                [x + 0.4 * place - 0.2 for x in range(len(DOMAINS))], heights, 0.4, label=name
            )
        axes.set_xticks(range(len(DOMAINS)), DOMAINS)
        axes.set_title(f"{num_voters:,} voters, {num_cand:,} candidates, k = {size}", fontsize=10)
    panels[0].set_ylabel("time, in passes over the ballots")
    panels[0].legend(frameon=False)
    figure.savefig(path, dpi=100)
