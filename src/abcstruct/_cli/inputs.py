"""Checks on the call that several commands share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from abcstruct._base.errors import unknown
from abcstruct._cli.arguments import WrongCall
from abcstruct._election.rules import OWN_RULE, WEIGHT_CHOICES
from abcstruct._files import formats


@contextmanager
def blaming_the_call() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        message = str(error).replace(OWN_RULE, "or your own with --weights")
        advice = "Give non-negative numbers that never increase, such as 1,1/2,1/4."
        raise WrongCall(message.replace(WEIGHT_CHOICES, advice)) from None


def choice(kind: str, name: str, choices: Iterable[str]) -> str:
    """The one of the choices that is meant, in whichever letter case it was typed."""
    listed = list(choices)
    matches = [known for known in listed if known.casefold() == name.casefold()]
    if not matches:
        raise WrongCall(str(unknown(kind, name, listed)))
    return name if name in matches else matches[0]


def check_ending(path: str, endings: Iterable[str]) -> None:
    if not formats.has_ending(path, tuple(endings)):
        raise WrongCall(f"the name of the output must end in one of {', '.join(endings)}")
