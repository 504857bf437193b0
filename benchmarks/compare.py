#!/usr/bin/env python3
"""Runs the benchmark's commands on two builds of the examples in turn, and prints their medians side by side as Markdown.

Build both in Release first. Needs Linux.
"""
from __future__ import annotations

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path

from run import APP, ROOT, Work, cost, ours, row, table

SMALL = ["", "check commit", "check commit n=10 --symmetry"]

LARGE = [
    "check philosophers n=18",
    "check commit n=9",
    "check commit n=9 --threads 1",
    "check warehouse robots=3 size=7 capacity=9 --order declared",
    "check warehouse robots=3 size=7 capacity=9",
    "check election n=13",
    "check convoy robots=12 length=256 --threads 1 --max-depth 199",
    "check dinner n=16 asymmetric=false fairness=none watched=1",
    "check dinner n=16 fairness=strong watched=1",
    "simulate crossing --ticks 100000000 --threads 1",
    "simulate crossing --ticks 20 --runs 1000000 --threads 1",
    "simulate depot robots=1000 parcels=1000 --ticks 1000 --scheduler random-order",
    "check commit n=20 --symmetry",
    "check commit n=9 --memory 96MB --spill DIR",
    "check commit n=9 --checkpoint DIR --checkpoint-every 1s",
    "check commit n=9 --threads 1 --local-workers 2",
]

# A small command is over so soon that the machine's noise is a large part of its time.
SMALL_RUNS = 15


def amount(work: Work) -> int | None:
    """The states or ticks that a command went through, on which both builds must agree."""
    result = json.loads(work.output) if "--json" in work.command else {}
    return result.get("states", result.get("totalTicks"))


def compare(line: str, other_app: Path, runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = f"{folder}/files"
        this, other = ours(line.replace("DIR", files)), ours(line.replace("DIR", files))
        other.command[0] = str(other_app)
        for number in range(runs):
            for work in (this, other) if number % 2 else (other, this):
                work.run()
                shutil.rmtree(files, ignore_errors=True)
    if amount(this) != amount(other):
        sys.exit(f"{line} gave {amount(this)} here, and {amount(other)} in the other build.")
    row(f"`{line}`" if line else "the study", cost(other), cost(this), f"{this.seconds / other.seconds:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the root of the other checkout")
    parser.add_argument("--runs", type=int, default=3, help="how often to run each large command (default 3)")
    parser.add_argument("--only", default="", metavar="TEXT", help="run only the commands that contain this text")
    arguments = parser.parse_args()
    other_app = arguments.other.resolve() / APP.relative_to(ROOT)
    for app in (APP, other_app):
        if not app.exists():
            parser.error(f"{app} is missing; run `dotnet build -c Release examples/CpAgents.Examples` in that checkout")
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    table("Work", "The other build", "This build", "Ratio of times")
    for line in SMALL + LARGE:
        if arguments.only in line:
            compare(line, other_app, SMALL_RUNS if line in SMALL else arguments.runs)


if __name__ == "__main__":
    main()
