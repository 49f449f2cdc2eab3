"""Random profiles from each domain, with prefsampling's conventions."""

from abcstruct.sampling._by_name import sample
from abcstruct.sampling._crossing import seemingly_single_crossing, weakly_single_crossing
from abcstruct.sampling._intervals import (
    candidate_extremal_interval,
    candidate_interval,
    dichotomous_uniformly_euclidean,
    voter_extremal_interval,
    voter_interval,
)
from abcstruct.sampling._parties import partition, two_partition

__all__ = [
    "candidate_extremal_interval",
    "candidate_interval",
    "dichotomous_uniformly_euclidean",
    "partition",
    "sample",
    "seemingly_single_crossing",
    "two_partition",
    "voter_extremal_interval",
    "voter_interval",
    "weakly_single_crossing",
]
