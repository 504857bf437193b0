#!/usr/bin/env python3
"""Runs CpAgents and its peers in turn, checks that their state counts agree, and prints medians and ratios as Markdown.

Every figure is of a whole process. Needs Linux, and for the section `peers` Debian's spin, rumur and gcc.
"""
from __future__ import annotations

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import peers

ROOT = Path(__file__).resolve().parent.parent
APP = ROOT / "examples/CpAgents.Examples/bin/Release/net10.0/CpAgents.Examples"
WIDE_PROJECT = ROOT / "benchmarks/CpAgents.Benchmarks.Wide"

RELEASE = "319b3b0"

# Models whose states take many words. The widest is there for its memory, and the narrow examples must not pay for the others' gain.
WIDE = ["check paxos clients=4", "check lamport n=3 clock=8", "check raft n=3 terms=4", "check mailboxes n=3 parcels=4",
        "check gobackn window=4 frames=8 capacity=6 --max-states 2000000", "check crossbar ports=5 depth=2",
        "check synod n=4 ballots=3 --max-states 2000000"]
WIDEST = "check paxos clients=6"
NARROW = ["check commit n=9", "check philosophers n=18", "check election n=13"]

# A peer that takes this much longer than the other in the first round cannot become the best, and is not run again.
HOPELESS = 1.5


@dataclass
class Work:
    """A command and what its runs measured."""
    label: str
    command: list[str]
    verifier: peers.Verifier | None = None
    times: list[float] = field(default_factory=list)
    peaks: list[float] = field(default_factory=list)
    output: str = ""

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    @property
    def mib(self) -> float:
        return statistics.median(self.peaks)

    @property
    def states(self) -> int:
        return self.verifier.states(self.output) if self.verifier else json.loads(self.output)["states"]

    def run(self) -> None:
        with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
            started = time.perf_counter()
            process = subprocess.Popen(self.command, cwd=self.verifier and self.verifier.folder,
                                       stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            self.times.append(time.perf_counter() - started)
            self.peaks.append(usage.ru_maxrss / 1024)
            output.seek(0)
            errors.seek(0)
            self.output = output.read()
            if os.waitstatus_to_exitcode(status) not in ((0, 1, 3) if {"--max-depth", "--max-states"} & set(self.command) else (0, 1)):
                sys.exit(f"{self.label} failed:\n{self.output[-2000:]}{errors.read()[-2000:]}")
        print(f"  {self.label}: {self.times[-1]:.2f} s, {self.peaks[-1]:.0f} MiB", file=sys.stderr)


def ours(line: str, app: Path = APP) -> Work:
    """`check commit n=9 --threads 1`: a word with = in it is a parameter."""
    words = [part for word in line.split() for part in (["--set", word] if "=" in word else [word])]
    return Work(line or "the study", [str(app), *words, *(["--json"] if line else [])])


def build(project: Path, *arguments: str) -> None:
    command = ["dotnet", "build", "-c", "Release", "-v", "q", "--disable-build-servers", str(project), *arguments]
    subprocess.run(command, check=True, stdout=sys.stderr)


def build_wide(checkout: Path | None = None) -> Path:
    """Builds the wide models against this checkout or another, and gives their app."""
    build(WIDE_PROJECT, *([f"-p:Checkout={checkout}"] if checkout else []))
    return WIDE_PROJECT / ("bin/other" if checkout else "bin") / "Release/net10.0" / WIDE_PROJECT.name


def in_turn(runs: int, *lines: str, app: Path = APP) -> list[Work]:
    works = [ours(line, app) for line in lines]
    for _ in range(runs):
        for work in works:
            work.run()
    return works


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(*headings: str) -> None:
    print()
    row(*headings)
    print("|" + "---|" * len(headings))


def cost(work: Work) -> str:
    return f"{work.seconds:.2f} s, {work.mib:,.0f} MiB"


def against_peers(runs: int) -> None:
    missing = [tool for tool in ("spin", "rumur", "gcc") if not shutil.which(tool)]
    if missing:
        sys.exit(f"The peers need {', '.join(missing)}. Install them, or name other sections.")
    table("Model", "States", "CpAgents", "SPIN", "Rumur", "Times the faster peer")
    for name, parameters, flags, rivals in [
        ("philosophers", {"n": 18}, "", ["spin", "rumur"]),
        ("commit", {"n": 9}, "", ["spin", "rumur"]),
        ("warehouse", {"robots": 3, "size": 7, "capacity": 9}, "--order declared", ["spin", "rumur"]),
        ("election", {"n": 13}, "", ["spin"]),
    ]:
        model = " ".join([name, *(f"{key}={value}" for key, value in parameters.items()), flags]).strip()
        us = ours(f"check {model}")
        verifiers = {peer: peers.build(peer, name, parameters) for peer in rivals}
        others = {peer: Work(f"{peer} {model}", verifier.command, verifier) for peer, verifier in verifiers.items()}
        for round_number in range(runs):
            best = min(other.times[0] for other in others.values()) if round_number else 0
            for work in [us, *(other for other in others.values() if not round_number or other.times[0] < HOPELESS * best)]:
                work.run()
                if work.states != us.states:
                    sys.exit(f"{work.label} found {work.states:,} states, and CpAgents {us.states:,}.")
        cells = [cost(others[peer]) + (" (one run)" if len(others[peer].times) < runs else "") if peer in others else "" for peer in ("spin", "rumur")]
        row(f"`{model}`", f"{us.states:,}", cost(us), *cells, f"{min(other.seconds for other in others.values()) / us.seconds:.1f}")


def threads(runs: int) -> None:
    table("Model", "One thread", "Two threads", "Speed-up")
    for model in ("philosophers n=18", "commit n=9", "warehouse robots=3 size=7 capacity=9 --order declared"):
        one, two = in_turn(runs, f"check {model} --threads 1", f"check {model} --threads 2")
        row(f"`{model}`", f"{one.seconds:.2f} s", f"{two.seconds:.2f} s", f"{one.seconds / two.seconds:.2f}")


def order(runs: int) -> None:
    model = "warehouse robots=3 size=7 capacity=9"
    declared, free = in_turn(runs, f"check {model} --order declared", f"check {model}")
    table("Model", "Declared order", "Any order", "Ratio")
    row(f"`{model}`", *(f"{work.seconds:.2f} s, {work.states:,} states" for work in (declared, free)), f"{free.seconds / declared.seconds:.2f}")


def size(runs: int) -> None:
    table("Model", "States", "Cost", "Nanoseconds per state", "Bytes per state")
    for work in in_turn(runs, "check commit n=9", "check commit n=10"):
        row(f"`{work.label[6:]}`", f"{work.states:,}", cost(work), f"{work.seconds / work.states * 1e9:.0f}", f"{work.mib * 2**20 / work.states:.1f}")


def export_release(folder: Path) -> Path:
    """Takes the release's files out of this clone's history."""
    archive = subprocess.run(["git", "-C", str(ROOT), "archive", RELEASE], capture_output=True)
    if archive.returncode:
        sys.exit(f"This clone lacks commit {RELEASE}. Fetch its whole history, or name a checkout of it with --release.")
    subprocess.run(["tar", "-x", "-C", str(folder)], input=archive.stdout, check=True)
    return folder


def beside_release(runs: int, line: str, app: Path, old_app: Path) -> None:
    old, new = ours(line, old_app), ours(line, app)
    for number in range(runs):
        for work in (new, old) if number % 2 else (old, new):
            work.run()
    if old.states != new.states:
        sys.exit(f"{line} found {new.states:,} states, and {old.states:,} in the release.")
    row(f"`{line[6:]}`", f"{new.states:,}", cost(old), cost(new), f"{old.seconds / new.seconds:.1f}")


def wide(runs: int, release: Path | None = None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        release = release or export_release(Path(folder))
        old_examples = release / APP.relative_to(ROOT)
        if not old_examples.exists():
            build(old_examples.parents[3])
        app, old_app = build_wide(), build_wide(release)
        table("Model", "States", "Release 0.1.0", "Now", "Times as fast")
        for line in WIDE:
            beside_release(runs, line, app, old_app)
        beside_release(1, WIDEST, app, old_app)
        for line in NARROW:
            beside_release(runs, line, APP, old_examples)


def messaging(runs: int) -> None:
    line = "check paxos clients=4"
    works = {"a network made by hand": ours(line, build_wide()), "`CpAgents.Messaging`": ours(line, APP)}
    for _ in range(runs):
        for work in works.values():
            work.run()
    table("Paxos with 4 clients, on", "States", "Cost")
    for network, work in works.items():
        row(network, f"{work.states:,}", cost(work))


def small(runs: int) -> None:
    table("Work", "Cost", "Rate")
    study, tiny = in_turn(max(runs, 9), "", "check commit")
    row("the study", cost(study), "")
    row("`check commit`", cost(tiny), "")
    ticks = 200
    convoy, = in_turn(runs, f"check convoy robots=12 length=256 --threads 1 --max-depth {ticks - 1}")
    row(f"`{convoy.label}`", cost(convoy), f"{convoy.seconds / ticks * 1e3:.1f} ms a tick")


def liveness(runs: int) -> None:
    plain, *others = in_turn(runs, "check philosophers n=16", "check dinner n=16 asymmetric=false fairness=none watched=1",
                             *(f"check dinner n=16 fairness=strong watched=1{threads}" for threads in ("", " --threads 1")))
    table("Work", "States", "Cost", "Times the plain search")
    for work in (plain, *others):
        row(f"`{work.label}`", f"{work.states:,}", cost(work), f"{work.seconds / plain.seconds:.1f}")


def formulas(runs: int) -> None:
    """Formulas with many assumptions on 64 states. The first consequence holds, and the second is violated."""
    app = build_wide()
    table("Assumptions", *(f"{n}, {verdict}" for n in (10, 30) for verdict in ("holds", "violated")))
    for form in ("streett", "settles", "leadsTo", "until", "mixed"):
        lines = [f"check premises form={form} n={n} then={then}" for n in (10, 30) for then in ("all", "absurd")]
        row(form, *(cost(work) for work in in_turn(runs, *lines, app=app)))


def simulation(runs: int) -> None:
    fleet = "parcels=1000 --ticks 1000 --scheduler random-order"
    table("Work", "Cost", "Ticks a second")
    for work in in_turn(runs, "simulate crossing --ticks 100000000 --threads 1", "simulate crossing --ticks 20 --runs 1000000 --threads 1",
                        f"simulate depot robots=1000 {fleet}", f"simulate depot robots=4000 {fleet}"):
        row(f"`{work.label}`", cost(work), f"{json.loads(work.output)['totalTicks'] / work.seconds:,.0f}")


def scaling(runs: int) -> None:
    table("Work", "States", "Cost")
    with tempfile.TemporaryDirectory() as folder:
        works = [ours(f"check commit {line}") for line in (
            "n=10 --symmetry", "n=20 --symmetry", f"n=10 --memory 256MB --spill {folder}/spill",
            f"n=10 --checkpoint {folder}/checkpoint --checkpoint-every 1s")]
        for _ in range(runs):
            for work in works:
                work.run()
            shutil.rmtree(f"{folder}/checkpoint", ignore_errors=True)
        for work in works:
            row(f"`{work.label.replace(folder, 'DIR')}`", f"{work.states:,}", cost(work))


def cluster(runs: int) -> None:
    table("Work", "Time", "Peak memory per worker", "Bytes sent per state")
    for work in in_turn(runs, *(f"check commit n={n} --threads 1 --local-workers {workers}" for n, workers in ((9, 1), (9, 2), (3, 2)))):
        workers = json.loads(work.output)["workers"]
        row(f"`{work.label}`", f"{work.seconds:.2f} s", f"{max(worker['peakMemory'] for worker in workers) / 2**20:,.0f} MiB",
            f"{sum(worker['bytesSent'] for worker in workers) / work.states:.1f}")


SECTIONS = {"peers": against_peers, "threads": threads, "order": order, "size": size, "wide": wide, "small": small,
            "messaging": messaging, "liveness": liveness, "formulas": formulas, "simulation": simulation, "scaling": scaling, "cluster": cluster}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; the default is all")
    parser.add_argument("--runs", type=int, default=3, help="how often to run each command (default 3)")
    parser.add_argument("--release", type=Path, metavar="DIR",
                        help=f"a checkout of release 0.1.0 for the section `wide` (default: commit {RELEASE} of this clone)")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    release = arguments.release and arguments.release.resolve()
    if release and not (release / "src/Generator.props").exists():
        parser.error(f"{release} is not the root of a checkout of CpAgents")
    build(APP.parents[3])
    sections = {**SECTIONS, "wide": lambda runs: wide(runs, release)}
    for name in arguments.sections or sections:
        sections[name](arguments.runs)


if __name__ == "__main__":
    main()
