"""Runs the benchmarks and prints their tables. Those in docs/benchmarks.md are rewritten there.

`python benchmarks/run.py` runs all sections; name some to run only those.
"""

import argparse
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

import axes
import axioms
import cultures
import detect_real
import growth
import hard
import margins
import memory
import monroe
import passes
import peers
import read_files
import real
import sequential
import small
import studies
from measuring import warm_up

DOCS = Path(__file__).parents[1] / "docs"
SECTIONS = {
    "studies": studies.measure,
    "rounds-real": sequential.real,
    "rounds-tiny": sequential.tiny,
    "rounds-polkadot": sequential.polkadot,
    "checks-small": axioms.small,
    "checks-real": axioms.real,
    "checks-growth": axioms.growth,
    "passes": passes.measure,
    "pulp": peers.against_pulp,
    "merged": peers.against_merged_program,
    "simulation": peers.simulation,
    "preflibtools": peers.against_preflibtools,
    "ties": peers.delay_between_ties,
    "growth": growth.tenfold,
    "awkward": growth.awkward,
    "av": real.against_av,
    "dense": real.dense,
    "detect": detect_real.measure,
    "read": read_files.measure,
    "formats": read_files.formats,
    "tables": read_files.tables,
    "pabulib": real.pabulib,
    "gurobi": small.measure,
    "gurobi-more": small.more,
    "cultures": cultures.measure,
    "hard": hard.real,
    "staking": hard.staking,
    "memory": memory.measure,
    "margins-real": margins.real,
    "margins-structured": margins.structured,
    "monroe-cultures": monroe.on_cultures,
    "monroe-real": monroe.on_real,
    "axis-sizes": axes.by_size,
    "axis-permutations": axes.against_permutations,
    "axis-planted": axes.planted,
    "axis-real": axes.real,
}


def hardware():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    packages = ["abcvoting", "numpy", "scipy", "highspy", "gurobipy", "preflibtools"]
    return (
        f"{model[1] if model else platform.machine()}, "
        f"{len(os.sched_getaffinity(0))} of {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}; "
        + ", ".join(f"{name} {version(name)}" for name in packages)
        + "."
    )


def write(section, text):
    page = DOCS / "benchmarks.md"
    before, start, rest = page.read_text(encoding="utf-8").partition(f"<!-- {section} -->\n")
    _, end, after = rest.partition("<!-- end -->")
    print(f"{section}:\n{text}\n", flush=True)
    if end:
        page.write_text(f"{before}{start}{text}\n{end}{after}", encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="section", help=", ".join(SECTIONS))
    sections = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(sections) - set(SECTIONS):
        parser.error(f"unknown sections {sorted(unknown)}; choose from {', '.join(SECTIONS)}")
    warm_up()
    write("hardware", hardware())
    for section in sections:
        write(section, SECTIONS[section](DOCS))


if __name__ == "__main__":
    main()
