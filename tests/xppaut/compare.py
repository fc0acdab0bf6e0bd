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
from collections.abc import Iterable
from enum import Enum
from pathlib import Path

TOLERANCE = 2e-3  # of the range that a column sweeps
MIN_AGREEING = 93
CPU_SECONDS = 120
ROWS = 200
MIN_ROWS = 10
VOLTERRA_STEPS = 2000

# Words of the message, and the examples that use what is not supported.
REFUSALS = {
    "singular kernels": "cuplamdif lamvolt singint volt4",
    "delays of anything but": "fr vtst",
    "“special” arrays": "gill_bruss",
    "(export)": "front koho minode ppdll testdll tstdll",
    "“mksol” is not": "pHtools_ml pHtools_sillen pHtools_simple",
    "an index must be": "clustor tstar",
}

# Examples that are read, but whose numbers XPPAUT 6.11 itself gets wrong.
WRONG_IN_XPPAUT = {
    "amari2": "it is amari.ode written with fconv, and XPPAUT's two results differ",
}

Table = list[list[float]]


class Verdict(Enum):
    AGREES = "agrees"
    NOISY = "is read, but random"
    UNCHECKED = "is read, but XPPAUT is wrong"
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


def tighten_constraints(text: str) -> str:
    """XPPAUT 6.11 takes a residual of 1e-3 for 0, whatever `newt_tol` says, so residuals are scaled
    up. An `aux` that only shows a residual is the solver's error, and no result."""
    for residual in re.findall(r"(?m)^\s*0\s*=\s*(.*\S)", text):
        text = re.sub(rf"(?m)^aux \w+={re.escape(residual)}\s*$", "", text)
    return re.sub(r"(?m)^\s*0\s*=(.*)", r"0=1e9*(\1)", text)


def run_volterra(text: str, step: float, stride: int, steps: int, folder: Path) -> Table:
    """Richardson's extrapolation, since XPPAUT's solver is of second order and of quadratic cost."""
    finest = 2 * max(2, min(20, VOLTERRA_STEPS // steps))
    rough, fine = (
        run_xppaut(
            text,
            f"dt={step / n},nout={stride * n},total={step * steps},vmaxpts={steps * n + 9}",
            folder,
        )
        for n in (finest // 2, finest)
    )
    return [[(4 * b - a) / 3 for a, b in zip(*rows)] for rows in zip(rough, fine)]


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


def list_solvers(text: str, document: str, step: float, stride: int) -> list[tuple[str, int]]:
    """Each with the rows that it writes for one of ours."""

    def runge_kutta(parts: int) -> tuple[str, int]:
        return f"meth=rk4,dt={step / parts},nout={stride * parts}", 1

    if "(t + 1) = " in document:
        return [(f"meth=discrete,nout={stride}", 1)]
    if "\nmethod euler" in document:
        return [(f"meth=euler,dt={step},nout={stride}", 1)]
    # XPPAUT holds a delayed value for a whole step, and shows an algebraic one from within it.
    if re.search(r"(?im)delay\(|^\s*0\s*=", text):
        return [runge_kutta(parts) for parts in (10, 100, 1000)]
    # The finest steps are for XPPAUT's events.
    cvode = f"meth=cvode,tol=1e-10,atol=1e-11,dt={step},nout=1", stride
    return [runge_kutta(4), cvode, runge_kutta(1000)]


def compare_orbits(program: str, file: Path, document: str) -> tuple[Verdict, str]:
    text = file.read_text(encoding="latin-1")
    step = 1 if "(t + 1) = " in document else option(text, "dt", 0.05)
    steps = int(option(text, "total", 20) / step)
    stride = max(1, steps // ROWS)

    # Where algebraic equations lose their root, the file must end there in XPPAUT too.
    if "\nsolve " in document:
        reached = len(run_separatrix(program, file, step, steps, 1e-11)) - 1
        if reached < steps:
            if len(run_xppaut(text, "nout=1", file.parent)) - 1 != reached:
                return Verdict.DIFFERS, f"the orbit ends early, after {reached} steps"
            steps, stride = reached, 1
        text = tighten_constraints(text)

    ours = predictable_part(program, file, step * stride, steps // stride)
    if len(ours) < MIN_ROWS and stride > 1:  # chaos has set in between the first rows
        steps = MIN_ROWS * stride
        stride = max(1, steps // ROWS)
        ours = predictable_part(program, file, step * stride, steps // stride)
    if len(ours) < MIN_ROWS:
        return Verdict.DIFFERS, f"the orbit has only {len(ours)} rows"

    results: Iterable[Table]
    if "convolve(" in document:
        results = [run_volterra(text, step, stride, steps, file.parent)]
    else:
        results = (
            run_xppaut(text, f"{solver},total={step * stride * len(ours)}", file.parent)[::rows]
            for solver, rows in list_solvers(text, document, step, stride)
        )
    n_variables = len(re.findall(r"(?m)^\w+('|\(t \+ 1\)) = (?!0$)", document))
    best = math.inf
    for theirs in results:
        best = min(best, largest_difference(ours, theirs, n_variables))
        if best <= TOLERANCE:
            return Verdict.AGREES, f"within {best:.0e} up to t = {ours[-1][0]:g}"
    return Verdict.DIFFERS, f"by {best:.0e} up to t = {ours[-1][0]:g}"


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
    if re.search(r"(?m)^switch |^[^#\n]*( dW\d|\b(normal|uniform)\()|drawn once", converted.stdout):
        return Verdict.NOISY, "paths cannot be compared"
    if file.stem in WRONG_IN_XPPAUT:
        return Verdict.UNCHECKED, WRONG_IN_XPPAUT[file.stem]
    return compare_orbits(program, file, converted.stdout)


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
        skip = " # SKIP" if verdict in (Verdict.REFUSED, Verdict.NOISY, Verdict.UNCHECKED) else ""
        print(f"{status} {number} {file.name} {verdict.value}{skip}\n# {detail}", flush=True)

    if not names:
        status = "ok" if counts[Verdict.AGREES] >= MIN_AGREEING else "not ok"
        print(f"{status} {len(files) + 1} at least {MIN_AGREEING} agree")
    print("# " + ", ".join(f"{verdict.name.lower()}: {counts[verdict]}" for verdict in Verdict))


if __name__ == "__main__":
    main()
