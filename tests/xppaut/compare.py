#!/usr/bin/env python3
"""Usage: compare.py PROGRAM FOLDER [NAME...]

Runs each .ode file in FOLDER through Separatrix and through XPPAUT, and reports in TAP. A file must
give XPPAUT's numbers for every variable and `aux` quantity, unless REFUSALS has it with the reason
for which it is refused.
"""

import csv
import math
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from enum import Enum
from pathlib import Path

TOLERANCE = 2e-3  # of the range that a column sweeps
MIN_AGREEING = 68
CPU_SECONDS = 120
ROWS = 200
MIN_ROWS = 10
MAX_STEPS = 2000  # of the file's own; XPPAUT has to take many times more

# Words of the message, and the examples that use what is not supported.
REFUSALS = {
    "tables": "amari amari2 amarig junk junk2 nnet2 wcnet",
    "Volterra": "angela cuplamdif fr lamvolt singint tstvol2 volt1 volt2 volt3 volt4 voltex1 "
    "voltex2 vtst",
    "maps": "cobweb2 del_log nochaos",
    "differential-algebraic": "dae dae_ex1 dae_ex2 dae_ex3",
    "delays": "dde delay mg myret",
    "“special” arrays": "gill_bruss",
    "random numbers": "julia kohox",
    "(export)": "front koho minode ppdll testdll tstdll",
    "“mksol” is not": "pHtools_ml pHtools_sillen pHtools_simple",
    "an index must be": "clustor tstar",
}

Table = list[list[float]]


class Verdict(Enum):
    AGREES = "agrees"
    NOISY = "is read, but random"
    REFUSED = "is refused"
    LOST = "IS REFUSED, THOUGH IT SHOULD BE READ"
    DIFFERS = "DIFFERS"


def run(command: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
        env=os.environ | {"LC_ALL": "C.UTF-8", "HOME": str(folder)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS)),
    )


def option(text: str, name: str, default: float) -> float:
    values = re.findall(rf"(?im)^\s*@(?:.*[\s,])?{name}=([-+.\de]+)", text)
    return float(values[-1]) if values else default


def run_xppaut(text: str, options: str, folder: Path) -> Table:
    """The file's own solver is often too rough to compare with, so the options replace it."""
    body = re.split(r"(?im)^\s*d[^=\n]*$", text)[0]
    body = re.sub(r"(?im)^\s*(only|set)\s(.*\\\n)*.*$", "", body)
    body = re.sub(r"(?i)\b(poimap|fold|output|range|trans\w*)=[^\s,]*", "bell=0", body)
    (folder / "refined.ode").write_text(
        f"{body}\n@ {options}\n@ bounds=1e30,maxstor=1000000\ndone\n", encoding="latin-1"
    )
    output = folder / "output.dat"
    output.unlink(missing_ok=True)
    run(["xppaut", "refined.ode", "-silent"], folder)
    lines = output.read_text().splitlines() if output.exists() else []
    return [[float(cell) for cell in line.split()] for line in lines]


def difference(ours: list[float], theirs: list[float]) -> float:
    """The largest gap, as a share of the range. At a reset either side's value will do."""
    scale = max(max(theirs) - min(theirs), 1e-3 * max(map(abs, theirs)), 1e-6)
    gaps = [abs(a - b) / scale for a, b in zip(ours, theirs)]
    gaps = [math.inf if math.isnan(gap) else gap for gap in gaps]
    return max(map(min, zip(gaps, gaps[1:])), default=math.inf)


def largest_difference(ours: Table, theirs: Table, n_variables: int) -> float:
    """XPPAUT's columns have no names. Variables go by their order, and `aux` by their values."""
    if len(theirs) < len(ours):
        return math.inf
    own_columns = [list(column) for column in zip(*ours)]
    worst = 0.0
    for index, column in list(enumerate(zip(*theirs[: len(ours)])))[1:]:
        candidates = [own_columns[index]] if index <= n_variables else own_columns
        worst = max(worst, min(difference(own, list(column)) for own in candidates))
    return worst


def run_separatrix(program: str, file: Path, interval: float, rows: int, tolerance: float) -> Table:
    command = [program, "orbit", str(file), f"--time={interval * rows}", f"--every={interval}"]
    lines = run([*command, f"--tolerance={tolerance}"], file.parent).stdout.splitlines()
    return [[float(cell) for cell in row] for row in csv.reader(lines[1:])]


def predictable_part(program: str, file: Path, interval: float, rows: int) -> Table:
    """Chaos magnifies any difference, so the orbit counts while the tolerance has no effect."""
    fine = run_separatrix(program, file, interval, rows, 1e-11)
    rough = run_separatrix(program, file, interval, rows, 1e-8)
    count = min(len(fine), len(rough))
    while count > 1 and largest_difference(fine[:count], rough, len(fine[0])) > TOLERANCE / 10:
        count = count * 3 // 4
    return fine[:count]


def compare(program: str, file: Path) -> tuple[Verdict, str]:
    converted = run([program, "convert", str(file)], file.parent)
    if converted.returncode != 0:
        place = re.search(r"(?m):(\d+):\d+: (.*)\n\Z", converted.stderr)
        if converted.returncode != 2 or not place:
            return Verdict.DIFFERS, converted.stderr.strip()
        known = any(
            words in place[2] and file.stem in names.split() for words, names in REFUSALS.items()
        )
        return Verdict.REFUSED if known else Verdict.LOST, f"line {place[1]}: {place[2]}"
    if re.search(r"(?m)^switch |^[^#\n]* dW\d", converted.stdout):
        return Verdict.NOISY, "paths cannot be compared"

    text = file.read_text(encoding="latin-1")
    step = option(text, "dt", 0.05)
    steps = min(int(option(text, "total", 20) / step), MAX_STEPS)
    stride = max(1, steps // ROWS)
    ours = predictable_part(program, file, step * stride, steps // stride)
    if len(ours) < MIN_ROWS:
        return Verdict.DIFFERS, f"the orbit has only {len(ours)} rows"

    # Each with the rows that it writes for one of ours. Fine steps are for XPPAUT's events.
    if "\nmethod euler" in converted.stdout:
        solvers = [(f"meth=euler,dt={step},nout={stride}", 1)]
    else:
        solvers = [
            (f"meth=rk4,dt={step / 4},nout={stride * 4}", 1),
            (f"meth=cvode,tol=1e-10,atol=1e-11,dt={step},nout=1", stride),
            (f"meth=rk4,dt={step / 1000},nout={stride * 1000}", 1),
        ]
    n_variables = len(re.findall(r"(?m)^\w+' = (?!0$)", converted.stdout))
    best = math.inf
    for solver, rows in solvers:
        theirs = run_xppaut(text, f"{solver},total={step * stride * len(ours)}", file.parent)
        best = min(best, largest_difference(ours, theirs[::rows], n_variables))
        if best <= TOLERANCE:
            return Verdict.AGREES, f"within {best:.0e} up to t = {ours[-1][0]:g}"
    return Verdict.DIFFERS, f"by {best:.0e} up to t = {ours[-1][0]:g}"


def main() -> None:
    program, examples, *names = sys.argv[1:]
    files = [f for f in sorted(Path(examples).rglob("*.ode")) if not names or f.stem in names]
    counts: Counter[Verdict] = Counter()

    print(f"1..{len(files) if names else len(files) + 1}")
    for number, file in enumerate(files, 1):
        with tempfile.TemporaryDirectory() as folder:
            verdict, detail = compare(str(Path(program).resolve()), Path(shutil.copy(file, folder)))
        counts[verdict] += 1
        status = "not ok" if verdict in (Verdict.DIFFERS, Verdict.LOST) else "ok"
        skip = " # SKIP" if verdict in (Verdict.REFUSED, Verdict.NOISY) else ""
        print(f"{status} {number} {file.name} {verdict.value}{skip}\n# {detail}", flush=True)

    if not names:
        status = "ok" if counts[Verdict.AGREES] >= MIN_AGREEING else "not ok"
        print(f"{status} {len(files) + 1} at least {MIN_AGREEING} agree")
    print("# " + ", ".join(f"{verdict.name.lower()}: {counts[verdict]}" for verdict in Verdict))


if __name__ == "__main__":
    main()
