"""Usage: commands.py PROGRAM [orbits|stiff|ring|table]...

Times whole commands of the program, on one thread and at its default settings, beside their peers.
It needs a Python with heyoka.py and SciPy, and SUNDIALS under the same prefix.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import heyoka
import numpy as np
from peers import Array, run_xppaut

RUNS = 3
BATCH = 8

SLOW_FAST = "x' = (2x(1 - x) - x y/(0.2 + x))/0.04\ny' = (x/(0.2 + x) - 0.6) y\n"

RINGS = {
    "one species": """x[i]' = x[i] (1 - x[i]) + 1000 (x[i - 1] - 2x[i] + x[i + 1])
orbit x[i] = 0.1 + 0.05 sin(2 pi i/n)
""",
    "unequal cells": """x[i]' = x[i] (1 + sin(2 pi i/n)/2 - x[i]) + 1000 (x[i - 1] - 2x[i] + x[i + 1])
orbit x[i] = 0.1
""",
    "two species": """u[i]' = 1 - 2u[i] + u[i]^2 v[i] + 1000 (u[i - 1] - 2u[i] + u[i + 1])
v[i]' = u[i] - u[i]^2 v[i] + 1000 (v[i - 1] - 2v[i] + v[i + 1])
orbit u[i] = 1 + sin(2 pi i/n)/2, v[i] = 3
""",
}

CVODE_PROGRAM = r"""
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>

static int rates(double t, N_Vector u, N_Vector f, void *data)
{
    double x = NV_Ith_S(u, 0), y = NV_Ith_S(u, 1);
    NV_Ith_S(f, 0) = y;
    NV_Ith_S(f, 1) = 1000 * (1 - x * x) * y - x;
    return 0;
}

static int jacobian(double t, N_Vector u, N_Vector f, SUNMatrix j, void *data, N_Vector a,
                    N_Vector b, N_Vector c)
{
    double x = NV_Ith_S(u, 0), y = NV_Ith_S(u, 1);
    SM_ELEMENT_D(j, 0, 1) = 1;
    SM_ELEMENT_D(j, 1, 0) = -2000 * x * y - 1;
    SM_ELEMENT_D(j, 1, 1) = 1000 * (1 - x * x);
    return 0;
}

int main(int argc, char **argv)
{
    SUNContext context;
    SUNContext_Create(SUN_COMM_NULL, &context);
    N_Vector u = N_VNew_Serial(2, context);
    SUNMatrix matrix = SUNDenseMatrix(2, 2, context);
    void *solver = CVodeCreate(CV_BDF, context);
    N_VConst(0, u);
    CVodeInit(solver, rates, 0, u);
    CVodeSStolerances(solver, atof(argv[1]), atof(argv[1]));
    CVodeSetLinearSolver(solver, SUNLinSol_Dense(u, matrix, context), matrix);
    CVodeSetJacFn(solver, jacobian);
    CVodeSetMaxNumSteps(solver, -1);
    for (double t; scanf("%lf %lf", &NV_Ith_S(u, 0), &NV_Ith_S(u, 1)) == 2;) {
        CVodeReInit(solver, 0, u);
        CVode(solver, 3000, u, &t, CV_NORMAL);
        printf("%.17g\n", NV_Ith_S(u, 0));
    }
}
"""


def run(*command: str, text: str = "") -> tuple[float, str]:
    """The least CPU seconds of a few runs, and what the command prints."""
    times = []
    for _ in range(RUNS):
        with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as output:
            given.write(text)
            given.seek(0)
            child = subprocess.Popen(command, stdin=given, stdout=output)
            _, status, usage = os.wait4(child.pid, 0)
            if status != 0:
                sys.exit(f"This failed: {' '.join(command)}")
            times.append(usage.ru_utime + usage.ru_stime)
            output.seek(0)
            printed = output.read()
    return min(times), printed


def run_ours(document: str, command: str, *options: str) -> tuple[float, str]:
    Path("model.phase").write_text(document, encoding="utf-8")
    return run(sys.argv[1], command, "model.phase", "--threads", "1", *options)


def print_row(name: str, seconds: float, ours: float, remark: str = "") -> None:
    print(f"  {name:<44} {1e3 * seconds:9.1f} ms {seconds / ours:8.2f} ×  {remark}", flush=True)


def agree(gap: float, allowed: float) -> str:
    if not gap <= allowed:
        sys.exit(f"The answers disagree by {gap:.2g}, where {allowed:.2g} is allowed.")
    return f"error {gap:.2g}"


def make_grid(low: float, high: float, side: int) -> Array:
    values = np.linspace(low, high, side)
    return np.array([(x, y) for y in values for x in values])


def write_starts(starts: Array) -> str:
    return "".join(f"orbit x = {x:.17g}, y = {y:.17g}\n" for x, y in starts)


def summarise(equations: str, starts: Array, duration: float) -> tuple[float, Array]:
    document = f"{equations}time {duration}\n{write_starts(starts)}"
    seconds, printed = run_ours(document, "orbit", "--all", "--summary")
    return seconds, np.array([list(orbit["final"].values()) for orbit in json.loads(printed)])


def run_heyoka(equations: list[tuple[heyoka.expression, heyoka.expression]], starts: Array,
               duration: float, tolerance: float) -> tuple[float, Array]:
    """Compilation is included, so heyoka is made to forget what it has compiled."""
    heyoka.llvm_state.clear_memcache()
    began = time.process_time()
    solver = heyoka.taylor_adaptive_batch(equations, np.zeros((2, BATCH)), tol=tolerance)
    finals = []
    for first in range(0, len(starts), BATCH):
        solver.set_time(0.0)
        solver.state[:] = np.resize(starts[first:first + BATCH], (BATCH, 2)).T
        solver.propagate_until(float(duration))
        finals.append(solver.state.T.copy())
    return time.process_time() - began, np.vstack(finals)[:len(starts)]


def time_orbits() -> None:
    print("\n1,024 slow–fast orbits to t = 500, and the largest relative error at their ends")
    starts = make_grid(0.11, 0.97, 32)
    u, v = heyoka.make_vars("u", "v")
    x, y = heyoka.exp(u), heyoka.exp(v)
    by_logs = [(u, (2 * (1 - x) - y / (0.2 + x)) / 0.04), (v, x / (0.2 + x) - 0.6)]
    truth = np.exp(run_heyoka(by_logs, np.log(starts), 500, np.finfo(float).eps)[1])

    ours, finals = summarise(SLOW_FAST, starts, 500)
    print_row("orbit --all --summary", ours, ours, agree(abs(finals / truth - 1).max(), 1e-5))
    seconds, logs = min((run_heyoka(by_logs, np.log(starts), 500, 1e-9) for _ in range(RUNS)),
                        key=lambda result: result[0])
    print_row("heyoka on the logarithms, at 1e-9", seconds, ours,
              agree(abs(np.exp(logs) / truth - 1).max(), 1e-5))
    seconds, last_y = run_xppaut("""x'=(2*x*(1-x)-x*y/(0.2+x))/0.04
y'=(x/(0.2+x)-0.6)*y
par k=0
global 0 t {x=0.11+0.86*mod(flr(k+0.5),32)/31;y=0.11+0.86*flr((k+0.5)/32)/31}
init x=1,y=1
@ meth=83dp,toler=1e-8,atoler=1e-300,dt=1,total=500,bound=1e9,maxstor=600000
@ range=1,rangeover=k,rangestep=1023,rangelow=0,rangehigh=1023,rangereset=no,rangeoldic=yes
done
""", len(starts), 500)
    print_row("XPPAUT 83dp, at 1e-8", seconds, ours,
              agree(abs(last_y / truth[:, 1] - 1).max(), 1e-3) + " in y")


def time_stiff() -> None:
    """CVODE is timed at the tightest tolerance at which its error is still the larger."""
    print("\n100 orbits of van der Pol at μ = 1000 to t = 3000, and the largest error of x")
    starts = make_grid(-2.25, 2.25, 10)
    x, y = heyoka.make_vars("x", "y")
    truth = run_heyoka([(x, y), (y, 1000 * (1 - x * x) * y - x)], starts, 3000, 1e-15)[1][:, 0]
    ours, finals = summarise("x' = y\ny' = 1000 (1 - x^2) y - x\n", starts, 3000)
    our_error = abs(finals[:, 0] - truth).max()
    print_row("orbit --all --summary", ours, ours, agree(our_error, 1e-5))

    Path("cvode.c").write_text(CVODE_PROGRAM, encoding="utf-8")
    subprocess.run(["cc", "-O2", "cvode.c", "-o", "cvode", f"-I{sys.prefix}/include",
                    f"-L{sys.prefix}/lib", f"-Wl,-rpath,{sys.prefix}/lib", "-lsundials_cvode",
                    "-lsundials_core"], check=True)
    rows = []
    for tolerance in 10.0 ** -np.arange(8, 13, 0.5):
        seconds, printed = run("./cvode", str(tolerance),
                               text="".join(f"{x} {y}\n" for x, y in starts))
        error = abs(np.array(printed.split(), float) - truth).max()
        if error < our_error and rows:
            break
        rows.append((f"CVODE on compiled C, at {tolerance:.0e}", seconds, ours, agree(error, 1e-3)))
    print_row(*rows[-1])


def time_ring() -> None:
    print("\nA stiff ring of 1,000 variables, and how many times as long it takes as one of 100")
    for name, equations in RINGS.items():
        species = equations.count("'")
        for command in ["orbit", "--summary"], ["analyze"], ["render", "-o", "ring.png"]:
            small, large = (run_ours(f"n = {n // species}\nindex i in 1..n ring\ntime 50\n{equations}",
                                     *command)[0] for n in (100, 1000))
            print_row(f"{name}: {command[0]}", large, small)


def time_table() -> None:
    print("\n100 of those slow–fast orbits to t = 50")
    document = f"{SLOW_FAST}time 50\n{write_starts(make_grid(0.11, 0.97, 10))}"
    picture = run_ours(document, "render", "-o", "orbits.png")[0]
    print_row("render, as PNG", picture, picture)
    seconds, printed = run_ours(document, "orbit", "--all")
    print_row("orbit --all, as CSV", seconds, picture, f"{printed.count(chr(10)):,} rows")


TASKS: dict[str, Callable[[], None]] = {
    "orbits": time_orbits,
    "stiff": time_stiff,
    "ring": time_ring,
    "table": time_table,
}


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(TASKS):
        sys.exit(__doc__)
    sys.argv[1] = os.path.abspath(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[2:] or TASKS:
            TASKS[name]()


if __name__ == "__main__":
    main()
