"""`abcstruct detect`."""

from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from abcstruct._base.text import printable
from abcstruct._cli import inputs, reading
from abcstruct._cli.many import Report, heading, report_on_files
from abcstruct._cli.titles import title_lines
from abcstruct._domains import detection
from abcstruct._domains.witnesses import Witness
from abcstruct._plugins.registry import domain_names

# Unless domains are named: the witnesses that are plain orders, and the reasons that matter most.
_SHOWN_IF_INSIDE = ("PART", "VEI", "VI", "CEI", "CI", "WSC")
_SHOWN_IF_OUTSIDE = ("CI", "VI")
_MAX_VOTERS_SHOWN = 30
_POINTER = "No order makes every ballot an interval; 'abcstruct axis' finds the closest one."


def detect(options: Namespace) -> int:
    reading.check_reading(options)
    options.domain = [
        inputs.choice("domain", name, domain_names()) for name in options.domain or ()
    ]
    return report_on_files(_report, options)


def _report(path: str, options: Namespace) -> Report:
    election = reading.read_election(path, options)
    names = election.names
    structure = detection.detect(election.matrix(), cand_names=map(printable, names))
    inside = list(structure)
    # The summary's first line counts a ballot with a count as one voter.
    lines = [heading(path, election), *str(structure).split("\n")[1:]]
    witnesses, reasons, named = {}, {}, list[int]()
    for domain in dict.fromkeys(options.domain or _worth_showing(inside)):
        if domain in structure:
            witnesses[domain] = _witness_record(structure[domain], names)
            lines += ["", *_witness_lines(domain, witnesses[domain])]
            named += _named_by(structure[domain], len(names))
        else:
            reason = structure.why_not(domain)
            candidates = [names[candidate] for candidate in reason.candidates]
            reasons[domain] = {"voters": reason.voters, "candidates": candidates}
            lines += ["", *str(reason).split("\n")]
            named += reason.candidates
    lines += title_lines(election, named)
    if not options.domain and "CI" not in inside and "VI" not in inside:
        lines += ["", _POINTER]
    record = {"domains": inside, "witnesses": witnesses, "reasons": reasons}
    return Report(record, lines, reading.notes_on(path, election, solving=False))


def _worth_showing(inside: list[str]) -> list[str]:
    shown = [name for name in inside if name in _SHOWN_IF_INSIDE]
    if not shown and "SSC" in inside:
        shown = ["SSC"]
    return shown + [name for name in _SHOWN_IF_OUTSIDE if name not in inside]


def _named_by(witness: Any, num_cand: int) -> Sequence[int]:
    """The candidates in a witness's lines: all or none, and in its order if it has one."""
    fields = vars(witness) if isinstance(witness, Witness) else {}
    has_all = fields.keys() & {"parts", "rankings", "candidate_positions"}
    return list(fields.get("candidate_order", range(num_cand) if has_all else ()))


def _witness_record(witness: Any, names: list[str]) -> dict[str, Any]:
    """The witness's fields, with names for candidates. That of a plugin is given as text."""
    if not isinstance(witness, Witness):
        return {"text": str(witness)}
    record = dict(vars(witness))
    if "parts" in record:
        record["parts"] = [[names[c] for c in sorted(part)] for part in record["parts"]]
    if "rankings" in record:
        record["rankings"] = [[names[c] for c in ranking] for ranking in record["rankings"]]
    if "candidate_order" in record:
        record["candidate_order"] = [names[c] for c in record["candidate_order"]]
    if "candidate_positions" in record:
        record["candidate_positions"] = dict(
            zip(names, record["candidate_positions"], strict=True)
        )
    return record


def _witness_lines(domain: str, record: dict[str, Any]) -> list[str]:
    lines = []
    for field, value in record.items():
        if isinstance(value, dict):
            items = [f"{name} at {position}" for name, position in value.items()]
        elif field == "parts":
            items = ["{" + ", ".join(part) + "}" for part in value]
        elif field == "rankings":
            items = [" > ".join(ranking) for ranking in value]
        else:
            items = list(map(str, value if isinstance(value, list | tuple) else [value]))
        by_voter = field.startswith("voter") or field in ("rankings", "radii")
        if by_voter and len(items) > _MAX_VOTERS_SHOWN:
            items[_MAX_VOTERS_SHOWN:] = [f"... (--json gives all {len(items):,})"]
        lines.append(f"{domain} {field.replace('_', ' ')}: {', '.join(items)}")
    return lines
