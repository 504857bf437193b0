#!/usr/bin/env python3
"""Runs the benchmark's commands on two builds of the examples in turn, and prints their medians side by side as Markdown.

Build both in Release first. With --wide it runs the models with wide states instead, which it builds against both checkouts. Needs Linux.
"""
from __future__ import annotations

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path

from run import APP, ROOT, WIDE, WIDEST, Work, build_wide, cost, in_turn, ours, row, table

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

HEADINGS = ["Work", "The other build", "This build", "Ratio of times"]

# A small command is over so soon that the machine's noise is a large part of its time.
SMALL_RUNS = 15


def amount(work: Work) -> int | None:
    """The states or ticks that a command went through, on which both builds must agree."""
    result = json.loads(work.output) if "--json" in work.command else {}
    return result.get("states", result.get("totalTicks"))


def compare(line: str, app: Path, other_app: Path, runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = f"{folder}/files"
        this, other = ours(line.replace("DIR", files), app), ours(line.replace("DIR", files), other_app)
        for number in range(runs):
            for work in (this, other) if number % 2 else (other, this):
                work.run()
                shutil.rmtree(files, ignore_errors=True)
    if amount(this) != amount(other):
        sys.exit(f"{line} gave {amount(this)} here, and {amount(other)} in the other build.")
    row(f"`{line}`" if line else "the study", cost(other), cost(this), f"{this.seconds / other.seconds:.2f}")


def compare_examples(other_app: Path, runs: int, only: str) -> None:
    table(*HEADINGS)
    for line in SMALL + LARGE:
        if only in line:
            compare(line, APP, other_app, SMALL_RUNS if line in SMALL else runs)


def compare_wide(other: Path, runs: int, only: str) -> None:
    app, other_app = build_wide(), build_wide(other)
    table(*HEADINGS)
    for line in WIDE:
        if only in line:
            compare(line, app, other_app, runs)
    if only in WIDEST:
        # Release 0.1.0 would take longer over this one than over all the others together.
        widest, = in_turn(runs, WIDEST, app=app)
        row(f"`{WIDEST}`", "not run", cost(widest), "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the root of the other checkout")
    parser.add_argument("--runs", type=int, default=3, help="how often to run each large command (default 3)")
    parser.add_argument("--only", default="", metavar="TEXT", help="run only the commands that contain this text")
    parser.add_argument("--wide", action="store_true", help="run the models with wide states in place of the examples")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    other = arguments.other.resolve()
    if not (other / "src/Generator.props").exists():
        parser.error(f"{other} is not the root of a checkout of CpAgents")
    if arguments.wide:
        compare_wide(other, arguments.runs, arguments.only)
        return
    other_app = other / APP.relative_to(ROOT)
    for app in (APP, other_app):
        if not app.exists():
            parser.error(f"{app} is missing; run `dotnet build -c Release examples/CpAgents.Examples` in that checkout")
    compare_examples(other_app, arguments.runs, arguments.only)


if __name__ == "__main__":
    main()
