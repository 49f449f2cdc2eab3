"""The output that abcvoting gives with a verdict. Scripts may parse it, so its spacing stays."""

import logging
from typing import Any

from abcstruct._axioms.verdict import Verdict
from abcstruct._integration.report import is_seen

_STATES = {
    "pareto": "Pareto optimal",
    "priceability": "priceable",
    "stable-priceability": "stable priceable",
    "core": "in the core",
}
_COHESIVE = "(The {seats}-cohesive group of voters {group} {size} jointly approve "
_OBJECTIONS = {
    "pareto": "(It is dominated by the committee {candidates}.)",
    "jr": _COHESIVE + "candidate {one}, but none of them approve a candidate in the committee.)",
    "pjr": _COHESIVE + "the candidates {candidates}, but they approve fewer than {seats} "
    "candidates in the committee.)",
    "ejr": _COHESIVE + "the candidates {candidates}, but none of them approves {seats} "
    "candidates in the committee.)",
    "ejr+": "(The group of voters {group} {size} deserves {seats} candidates, and jointly approve "
    "candidate {one} which is not part of the committee, but no member approves at least {seats} "
    "members of the committee.)",
    "fjr": "(The weakly cohesive group of voters {group}{size}each approve at least {gain} of the "
    "{seats} candidates {candidates},but all approve at most {most} candidates in the committee.)",
    "core": "(The group of voters {group} {size} can block the outcome by proposing {candidates}, "
    "in which each group member approves strictly more candidates.)",
}


def announce(verdict: Verdict, profile: Any, committee: frozenset[int], quota: Any) -> None:
    from abcvoting.misc import str_set_of_candidates
    from abcvoting.output import DETAILS, output

    name, with_details = verdict.name, is_seen(output, DETAILS, logging.DEBUG)
    if with_details and name not in _OBJECTIONS:
        for line in _payment_lines(verdict, profile, committee):
            output.details(line)
    if name in _STATES:
        finding = f"is {'' if verdict else 'not '}{_STATES[name]}"
    else:
        finding = f"{'satisfies' if verdict else 'does not satisfy'} {name.upper()}"
    ending = "." if quota is None else f" (for quota = {quota})."
    output.info(f"Committee {str_set_of_candidates(committee)} {finding}{ending}")
    if with_details and name in _OBJECTIONS and not verdict:
        gain = min(len(profile[v].approved & verdict.candidates) for v in verdict.voters)
        by_weight = "" if profile.has_unit_weights() else " (by weight)"
        text = _OBJECTIONS[name].format(
            group=str_set_of_candidates(verdict.voters),
            size=f"({float(verdict.share) * 100:.1f}% of all voters{by_weight})",
            seats=verdict.seats,
            candidates=str_set_of_candidates(verdict.candidates),
            one=profile.cand_names[min(verdict.candidates)],
            # abcvoting shows these as its solver gives them.
            gain=float(gain),
            most=gain - 1.0,
        )
        output.details(text, indent=" " if name in ("ejr", "fjr") else "")


def _payment_lines(verdict: Verdict, profile: Any, committee: frozenset[int]) -> list[str]:
    """The table in which a seat costs 1."""
    if len(profile.approved_candidates()) < len(committee):
        return []
    if verdict.payments is None or not (price := verdict.price):
        return ["No feasible budget and payment function"]
    if not profile.has_unit_weights():
        return []
    candidates = range(profile.num_cand)
    table = [["", *map(str, candidates)]]
    for voter, paid in enumerate(verdict.payments):
        table.append([str(voter), *(str(float(paid[c] / price)) for c in candidates)])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    widths[0] = len(str(len(profile)))
    rows = [" | ".join(map(str.rjust, row, widths)) for row in table]
    return [f"Budget: {float(1 / price)}", *rows]
