"""`abcstruct sample`."""

import secrets
from argparse import Namespace

from abcstruct._cli import inputs
from abcstruct._cli.messages import say
from abcstruct._files import limits
from abcstruct._files.messages import check_limit
from abcstruct._files.writing import WRITERS, write_ballots
from abcstruct.sampling._by_name import SAMPLERS, ballots_near


def sample(options: Namespace) -> int:
    domain = inputs.choice("domain", options.domain, SAMPLERS)
    inputs.check_ending(options.output, WRITERS)
    num_voters, num_cand = options.num_voters, options.num_candidates
    seed = secrets.randbelow(10**9) if options.seed is None else options.seed
    with inputs.blaming_the_call():
        check_limit(num_voters, limits.MAX_VOTERS, "voters")
        check_limit(num_cand, limits.MAX_CANDIDATES, "candidates")
        check_limit(num_voters * num_cand, limits.MAX_APPROVALS, "voters times candidates")
        drawn = ballots_near(domain, num_voters, num_cand, seed, options.noise)
    call = f"abcstruct sample {domain} -n {num_voters} -m {num_cand} --seed {seed}"
    if options.noise:
        call += f" --noise {options.noise}"
    write_ballots(options.output, num_cand, [tuple(sorted(ballot)) for ballot in drawn], call)
    if options.seed is None:
        say(f"note: the seed was {seed}")
    return 0
