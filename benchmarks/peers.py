"""The benchmark models for SPIN and Rumur, in their lean encodings with no agent layer, and how to build their verifiers.

Each peer checks the model's invariant and keeps exact states. Warehouse is in declared order.
"""
from __future__ import annotations

import hashlib
import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

Rule = tuple[str, list[tuple[str, str]]]  # a guard in C syntax, and assignments


@dataclass
class Model:
    variables: dict[str, tuple[int, int]]  # name: (largest value, initial value)
    invariant: str
    rules: list[Rule] = field(default_factory=list)  # interleaved: one rule a tick
    lockstep: list[list[Rule]] = field(default_factory=list)  # at most one rule of each list a tick


def philosophers(n: int) -> Model:
    model = Model({f"p{i}": (2, 0) for i in range(n)} | {f"f{i}": (1, 0) for i in range(n)},
                  " && ".join(f"!(p{i} == 2 && p{(i + 1) % n} == 2)" for i in range(n)))
    for i in range(n):
        p, left, right = f"p{i}", f"f{i}", f"f{(i + 1) % n}"
        model.rules += [(f"{p} == 0 && {left} == 0", [(p, "1"), (left, "1")]),
                        (f"{p} == 1 && {right} == 0", [(p, "2"), (right, "1")]),
                        (f"{p} == 2", [(p, "0"), (left, "0"), (right, "0")])]
    return model


def commit(n: int) -> Model:
    def some(value: int) -> str:
        return "(" + " || ".join(f"r{i} == {value}" for i in range(n)) + ")"

    flags = ["mc", "ma", *(f"{kind}{i}" for kind in "km" for i in range(n))]
    model = Model({f"r{i}": (3, 0) for i in range(n)} | {"tm": (2, 0)} | {f: (1, 0) for f in flags},
                  f"!({some(2)} && {some(3)})")
    model.rules += [("tm == 0 && " + " && ".join(f"k{i} == 1" for i in range(n)), [("tm", "1"), ("mc", "1")]),
                    ("tm == 0", [("tm", "2"), ("ma", "1")])]
    for i in range(n):
        model.rules += [(f"tm == 0 && m{i} == 1", [(f"k{i}", "1")]),
                        (f"r{i} == 0", [(f"r{i}", "1"), (f"m{i}", "1")]),
                        (f"r{i} == 0", [(f"r{i}", "3")]),
                        ("mc == 1", [(f"r{i}", "2")]),
                        ("ma == 1", [(f"r{i}", "3")])]
    return model


def warehouse(robots: int, size: int, capacity: int) -> Model:
    top, ids = size - 1, range(robots)
    model = Model({"charging": (1, 0)}, " && ".join(f"!(x{i} == x{j} && y{i} == y{j})" for i in ids for j in range(i)))
    for i in ids:
        x, y, e = f"x{i}", f"y{i}", f"e{i}"
        model.variables |= {x: (top, i), y: (top, 0), e: (capacity, capacity)}
        rules: list[Rule] = []
        for inside, nx, ny in ((f"{y} < {top}", x, f"{y} + 1"), (f"{x} < {top}", f"{x} + 1", y),
                               (f"{y} > 0", x, f"{y} - 1"), (f"{x} > 0", f"{x} - 1", y)):
            free = " && ".join(f"!(x{j} == {nx} && y{j} == {ny})" for j in ids if j != i)
            rules.append((f"{e} > 0 && {inside} && {free}", [(x, nx) if nx != x else (y, ny), (e, f"{e} - 1")]))
        docked = f"charging == 0 && {x} == {y} && ({x} == 0 || {x} == {top})"
        rules += [(f"{docked} && {e} + 2 <= {capacity}", [(e, f"{e} + 2"), ("charging", "1")]),
                  (f"{docked} && {e} + 1 == {capacity}", [(e, f"{e} + 1"), ("charging", "1")])]
        model.lockstep.append(rules)
    return model


def promela(model: Model) -> str:
    def option(rule: Rule) -> str:
        return f":: d_step {{ {rule[0]} -> " + "; ".join(f"{v} = {e}" for v, e in rule[1]) + " }"

    lines = [f"unsigned {v} : {top.bit_length()} = {first};" for v, (top, first) in model.variables.items()]
    lines += ["active proctype system() { end: do", f":: d_step {{ !({model.invariant}) -> assert(false) }}"]
    lines += map(option, model.rules)
    if model.lockstep:
        choices = ["if :: skip " + " ".join(map(option, rules)) + " fi;" for rules in model.lockstep]
        lines += [":: atomic {", *choices, "charging = 0 }"]
    return "\n".join([*lines, "od }"])


def murphi(model: Model) -> str:
    def body(rule: Rule) -> str:
        return " ".join(f"{v} := {e};" for v, e in rule[1])

    lines = ["var", *(f"{v}: 0..{top};" for v, (top, _) in model.variables.items())]
    lines += ["startstate begin", *(f"{v} := {first};" for v, (_, first) in model.variables.items()), "end;"]
    lines += [f"rule {rule[0]} ==> begin {body(rule)} end;" for rule in model.rules]
    if model.lockstep:
        # A guard keeps the conditions on the robot's own variables; the body tests the whole rule in order.
        def own(rule: Rule) -> str:
            return " && ".join(c for c in re.sub(r"!\(.*?\)", "true", rule[0]).split(" && ") if c != "true")

        guards, steps = [], []
        for i, rules in enumerate(model.lockstep):
            guards.append(f"(c{i} == 0 || " + " || ".join(f"(c{i} == {k} && {own(r)})" for k, r in enumerate(rules, 1)) + ")")
            steps += [f"if c{i} == {k} && {r[0]} then {body(r)} end;" for k, r in enumerate(rules, 1)]
        picks = "; ".join(f"c{i}: 0..{len(rules)}" for i, rules in enumerate(model.lockstep))
        lines += [f"ruleset {picks} do rule {' && '.join(guards)} ==> begin", *steps, "charging := 0; end; end;"]
    text = "\n".join([*lines, f"invariant {model.invariant};"])
    return text.replace("&&", "&").replace("||", "|").replace("==>", "\0").replace("==", "=").replace("\0", "==>")


def election(n: int) -> str:
    """The Promela twin of the Election example: one d_step for each tick, over SPIN's own channels."""
    ids = [n - 1 - i for i in range(n)]
    lines = ["hidden byte next;", *(f"chan inbox{i} = [{n}] of {{ byte }}; bit stood{i}; bit leader{i};" for i in range(n))]
    usurper = " || ".join(f"leader{i}" for i in range(1, n))
    lines += ["active proctype system() { end: do", f":: d_step {{ {usurper} -> assert(false) }}"]
    for i, own in enumerate(ids):
        onward = f"inbox{(i + 1) % n}"
        lines += [f":: d_step {{ !stood{i} -> stood{i} = 1; {onward}!{own} }}",
                  f":: d_step {{ stood{i} && nempty(inbox{i}) -> inbox{i}?next;"
                  f" if :: next > {own} -> {onward}!next :: next == {own} -> leader{i} = 1 :: else -> skip fi }}"]
    return "\n".join([*lines, "od }"])


@dataclass
class Verifier:
    folder: Path
    command: list[str]
    count_pattern: str

    def states(self, output: str) -> int:
        counts = re.findall(self.count_pattern, output)
        if not counts or re.search("too small|not completed|errors: [1-9]", output):
            raise RuntimeError(output[-2000:])
        return int(float(counts[-1]))


def build(peer: str, name: str, parameters: dict[str, int]) -> Verifier:
    """Compiles a verifier, or finds it compiled. Compiling is not timed."""
    cc = "gcc -O3 -march=native -w"
    if name == "election":
        source = election(**parameters)
    else:
        model = {"philosophers": philosophers, "commit": commit, "warehouse": warehouse}[name](**parameters)
        source = {"spin": promela, "rumur": murphi}[peer](model)

    # Only a deep depth-first search needs the large stack, which costs SPIN time to clear.
    depth = 10_000 if name in ("election", "commit") else 8_000_000
    compile_line, command, pattern = {
        "spin": (f"spin -a m && {cc} -DSAFETY -DNOREDUCE -DNOCLAIM -DNOBOUNDCHECK -DNOFAIR -DMEMLIM=20000 pan.c -o run",
                 f"./run -E -n -w25 -m{depth}", r"(\S+) states, stored"),
        "rumur": ("rumur --deadlock-detection off --threads 2 --set-capacity 268435456 --output m.c m"
                  f" && {cc} -std=c11 -mcx16 m.c -o run -lpthread", "./run", r"(\d+) states, \d+ rules fired in"),
    }[peer]
    folder = Path(tempfile.gettempdir(), "cpagents-benchmarks", hashlib.sha256((compile_line + source).encode()).hexdigest()[:16])
    if not (folder / "built").exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "m").write_text(source + "\n")
        subprocess.run(compile_line, shell=True, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        (folder / "built").touch()
    return Verifier(folder, command.split(), pattern)
