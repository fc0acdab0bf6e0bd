#!/usr/bin/env python3
"""Runs the scripts that `convert` writes, and compares the ends of their orbits with our own.

compare.py PROGRAM TARGET [--gallery]

TARGET is python, r or xppaut. The models below are always tried, and the whole gallery on request.
The exit status is 77, which skips the test, if the target's tool is missing.
"""
import csv
import json
import math
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

TOLERANCE = 1e-4  # of a variable's greatest size; XPPAUT prints single precision
LONGEST_GALLERY_TIME = 20
LORENZ_TIME = 8  # later, chaos parts the orbits

# Each has the targets that must refuse it, and a word of the refusal.
MODELS = {
    "names": (r'''title "coding: nonsense \\ \" ''' + "'''" + r''' [1..2] \\"
θ'' + lambda θ' + sin θ = c(t, 2) - exp
c(C, b) = if C > 1 and not θ > 5 then -b^-C else (C > 0.5) - (θ < 0)
exp = -T^2 + mod(-t, 0.7) + state/t0 - -very_long_name_1/very_long_name_2
param lambda = 0.3 "\"); quit(1) #include x \\", T = 0.5, state = 1, t0 = 4
param very_long_name_1 = 1, very_long_name_2 = -3
θ(0) = 1
time 3''', {}),
    "map": ("x(t + 1) = r x (1 - x(t - 1)) + y(t + 1)\ny(t + 1) = y/2\nparam r = 2.1\n"
            "orbit x = 0.2, y = 0.1\ntime 30", {}),
    "delay": ("N' = r N (1 - N(t - tau))\nparam r = 1.8, tau = 1\nhistory N = 0.5 + t/4\ntime 8",
              {}),
    "resets": ("h'' = -1\nn' = -1\nwhen h < 0: h' = -0.9 h'\nextinct n below 0.5\n"
               "orbit h = 1, n = 2\ntime 5", {}),
    "fixed-resets": ("x' = x\ny' = -y\nwhen x > 2: x = 1\nextinct y below 0.5\norbit x = 1, y = 1\n"
                     "method rk4 step 0.00005\ntime 0.9", {}),
    "tables": ("x' = a(t)\ny' = b(t)\nz' = c(t)\nw' = d(x)\ntable a(t): 1, 2; 1.5, -1; 3, 0.5\n"
               "table b(t) steps period 2: 0.5, 1; 1, 3\ntable c(t) period 1.5: 0, 1; 0.2, 4; 1, 0\n"
               "table d(u) extended: 1, 1; 1.2, 2; 2, 0\norbit x = 0\ntime 4.3", {}),
    "curves": ("x' = a(t)\ny' = b(t)\ntable a(t) smooth: 1, 2; 1.5, 1; 3, 0.5; 4, 3\n"
               "table b(u): 4 points in [0, 3] of k u^2\nparam k = 2\norbit x = 0\ntime 5",
               {"xppaut": "“a”"}),
    "noise": ("dx = 1 dt + 3 dW1 + 4 dW2\norbit x = 0\nmethod euler step 0.001\ntime 5", {}),
    "random-map": ("u = normal(1, 2)\nx(t + 1) = x + 2 u - u + uniform(-4, 2)\norbit x = 0\ntime 5000",
                   {}),
    "sliding": ("x' = -sign(x)\norbit x = 1", dict.fromkeys(["python", "r", "xppaut"], "slides")),
    "jumps": ("x' = -x\njump at 1: x += 1", dict.fromkeys(["python", "r", "xppaut"], "jump")),
}


# Each tool has its own noise. These are the mean squares of the steps of x, known to 2% from 5000.
MEAN_SQUARES = {"noise": 25 * 0.001, "random-map": 4 + 3}


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def find_tool(target):
    if target == "xppaut":
        return shutil.which("xppaut")
    tools, trial = ((["Rscript"], ["-e", "library(deSolve)"]) if target == "r" else
                    ([sys.executable, "/usr/bin/python3"], ["-c", "import scipy.integrate"]))
    return next((tool for tool in tools if shutil.which(tool) and run(tool, *trial).returncode == 0),
                None)


def run_script(tool, target, script, folder):
    """The header, or None where the tool prints none, and the rows."""
    path = folder / ("model.ode" if target == "xppaut" else "model")
    path.write_text(script)
    if target == "xppaut":
        output = folder / "output.dat"
        output.unlink(missing_ok=True)
        result = run(tool, "-silent", path.name, cwd=folder, errors="replace")
        if not output.exists():
            raise RuntimeError(result.stdout[-600:])
        return None, [line.split() for line in output.read_text().splitlines()]
    result = run(tool, path)
    if result.returncode != 0:
        raise RuntimeError(result.stderr[-600:])
    header, *rows = csv.reader(result.stdout.splitlines())
    return header, rows


def measure_error(program, tool, target, arguments, script, folder):
    ours = run(program, "orbit", *arguments, "--tolerance", "1e-11", check=True)
    header, *rows = csv.reader(ours.stdout.splitlines())
    their_header, their_rows = run_script(tool, target, script, folder)
    if their_header not in (None, header):
        raise RuntimeError(f"the header is {their_header}, not {header}")
    return max(abs(float(theirs) - float(own)) / (max(abs(float(row[i])) for row in rows) or 1)
               for i, (own, theirs) in enumerate(zip(rows[-1], their_rows[-1])))


def list_cases(program, folder):
    for name, (text, refusals) in MODELS.items():
        (folder / f"{name}.phase").write_text(text)
        yield name, [str(folder / f"{name}.phase")], refusals
    for entry in json.loads(run(program, "list").stdout) if "--gallery" in sys.argv else []:
        end = float(run(program, "orbit", entry["name"]).stdout.splitlines()[-1].split(",")[0])
        # Short of the end, since some orbits escape to infinity there.
        time = min(end if end.is_integer() else 0.9 * end,
                   LORENZ_TIME if entry["name"] == "lorenz" else LONGEST_GALLERY_TIME)
        path = folder / "gallery.phase"
        path.write_text(re.sub(r"(?m)^transient .*", "", run(program, "convert", entry["name"]).stdout))
        yield entry["name"], [str(path), "--time", str(time)], None


def try_noisy(rows, mean_square):
    if mean_square is None:
        return all(math.isfinite(float(cell)) for cell in rows[-1]), "runs, with its own noise"
    xs = [float(row[1]) for row in rows]
    ratio = sum((b - a)**2 for a, b in zip(xs, xs[1:])) / (len(xs) - 1) / mean_square
    return abs(ratio - 1) < 0.1, f"the steps have {ratio:.3f} of their mean square"


def try_case(program, tool, target, model, arguments, refusals, folder):
    """Whether it passes, and why."""
    result = run(program, "convert", *arguments, "--to", target)
    word = refusals.get(target) if refusals is not None else "cannot express"
    if result.returncode != 0:
        return bool(word) and word in result.stderr, result.stderr.strip()
    if refusals and word:
        return False, "not refused"
    try:
        if re.search(r"Euler-Maruyama|normal\(|rnorm\(", result.stdout):
            rows = run_script(tool, target, result.stdout, folder)[1]
            return try_noisy(rows, MEAN_SQUARES.get(model))
        error = measure_error(program, tool, target, arguments, result.stdout, folder)
    except (RuntimeError, ValueError, IndexError, subprocess.SubprocessError) as failure:
        return False, str(failure)
    return error < TOLERANCE, f"error {error:.1e}"


def main():
    program, target = sys.argv[1:3]
    tool = find_tool(target)
    if not tool:
        return 77
    failures = 0
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        for model, arguments, refusals in list_cases(program, folder):
            passed, remark = try_case(program, tool, target, model, arguments, refusals, folder)
            print("ok  " if passed else "FAIL", f"{model}: {remark}", flush=True)
            failures += not passed
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
