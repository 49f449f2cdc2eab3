"""The output that abcvoting gives with a result, built only if someone will see it."""

import logging
from functools import cache
from typing import Any

from abcstruct._integration.call import Call
from abcstruct._sequential.count import BACKEND, Count, as_text

# The rules in rounds that announce a resolute call, as the optimal rules do.
_RESOLUTE_ON_REQUEST = ("av", "sav", "eph")


@cache
def _theirs() -> tuple[Any, int, Any]:
    """abcvoting's output, its level INFO and its type of committees. Importing takes time."""
    from abcvoting.misc import CandidateSet
    from abcvoting.output import INFO, output

    return output, INFO, CandidateSet


def is_silent() -> bool:
    output, info, _ = _theirs()
    return not is_seen(output, info, logging.INFO)


def as_committees(winners: list[frozenset[int]]) -> list[Any]:
    """What `misc.sorted_committees` gives, without checking each member."""
    kind, committees = _theirs()[2], []
    for winner in sorted(winners, key=as_text) if len(winners) > 1 else winners:
        committees.append(committee := kind.__new__(kind))
        committee.update(winner)
    return committees


def announce(
    rule_id: str, profile: Any, committees: list[Any], resolute: bool, backend: str | None
) -> None:
    if is_silent():
        return
    from abcvoting import misc
    from abcvoting.abcrules import ALGORITHM_NAMES, Rule
    from abcvoting.output import DETAILS, output

    with_details = is_seen(output, DETAILS, logging.DEBUG)
    is_minimax = rule_id in ("minimaxav", "lexminimaxav")
    output.info(misc.header(Rule(rule_id).longname), wrap=False)
    if resolute:
        output.info("Computing only one winning committee (resolute=True)\n")
    algorithm = ALGORITHM_NAMES["gurobi"] if backend is None else f"abcstruct ({backend})"
    output.details(f"Algorithm: {algorithm}\n")
    if with_details and not is_minimax:
        _show_scores(output, rule_id, profile, committees[0])
    output.info(misc.str_committees_with_header(committees, profile.cand_names, winning=True))
    if with_details and is_minimax:
        _show_distances(output, rule_id, profile, committees)


def announce_rounds(call: Call, count: Count, committees: list[Any]) -> None:
    from abcvoting import misc
    from abcvoting.abcrules import Rule
    from abcvoting.output import DETAILS, output

    rule_id, names = count.rule.id, call.profile.cand_names
    output.info(misc.header(Rule(rule_id).longname), wrap=False)
    if rule_id in _RESOLUTE_ON_REQUEST:
        if call.resolute:
            output.info("Computing only one winning committee (resolute=True)\n")
    elif not call.resolute:
        output.info("Computing all possible winning committees for any tiebreaking order")
        output.info(" (aka parallel universes tiebreaking) (resolute=False)\n")
    output.details(f"Algorithm: abcstruct ({BACKEND})\n")
    if rule_id == "maximin-support" and call.resolute and is_seen(output, DETAILS, logging.DEBUG):
        _show_supports(output, count, names)
    output.info(misc.str_committees_with_header(committees, names, winning=True))


def _show_supports(output: Any, count: Count, names: list[str]) -> None:
    from abcvoting.misc import str_set_of_candidates

    output.details("starting with the empty committee\n")
    for number, step in enumerate(count.rounds(), 1):
        support = float(step.value or 0)
        output.details(f"adding candidate number {number}: {names[step.candidate]}")
        output.details(f"giving a committee with maximin support value {support}", indent=" ")
        if len(step.tied) > 1:
            for line in (
                f"tie broken in favor of {step.candidate},",
                f"candidates {str_set_of_candidates(step.tied, names)} are tied",
                f"(all would give the same maximin support value {support})",
            ):
                output.details(line, indent=" ")
        output.details("")


def is_seen(output: Any, verbosity: int, log_level: int) -> bool:
    if output.verbosity <= verbosity:
        return True
    if isinstance(output.logger, logging.Logger):
        return output.logger.isEnabledFor(log_level)
    return bool(output.logger)


def _show_scores(output: Any, rule_id: str, profile: Any, committee: Any) -> None:
    from abcvoting.scores import monroescore, thiele_score

    def score(name: str) -> Any:
        return thiele_score(name, profile, committee)

    if rule_id == "lexcc":
        output.details("At-least-ell scores:")
        for level in range(1, len(committee) + 1):
            output.details(f"at-least-{level}: {score(f'atleast{level}')}", indent=" ")
    elif rule_id == "monroe":
        output.details(f"Optimal Monroe score: {monroescore(profile, committee)}\n")
    elif rule_id == "adams":
        output.details(f"Optimal CC-score (primary objective): {score('cc')}\n")
        output.details(f"Optimal Adams-score (secondary objective): {score('adams')}\n")
    else:
        output.details(f"Optimal {rule_id.upper()}-score: {score(rule_id)}\n")


def _show_distances(output: Any, rule_id: str, profile: Any, committees: list[Any]) -> None:
    distances = [[len(voter.approved ^ winner) for voter in profile] for winner in committees]
    between = "\n" if rule_id == "minimaxav" else ""
    output.details(f"Minimum maximal distance: {max(distances[0])}")
    output.details(f"Corresponding distances to voters:\n{between.join(map(str, distances))}\n")
