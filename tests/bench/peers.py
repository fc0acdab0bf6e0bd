#!/usr/bin/python3
"""Usage: peers.py TASK

Does a benchmark's work with another tool, and prints the CPU seconds and then the answers.
Starting Python and importing its modules is not timed; starting XPPAUT is, once.
"""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

sys.dont_write_bytecode = True
import auto_peer  # noqa: E402

Array = NDArray[np.float64]
Result = tuple[float, Iterable[float]]

STARTS = [(0.1 * (column + 1), 0.08 * (row + 1)) for row in range(10) for column in range(10)]
STEP = 0.01
STEPS = 5000


def run_xppaut(model: str, runs: int, total: float = 50) -> tuple[float, Array]:
    """The CPU seconds, and the final y of each run of the model's range."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.ode").write_text(model)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(["xppaut", "model.ode", "-silent"], cwd=folder, check=True,
                       capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        rows = np.loadtxt(Path(folder, "output.dat"))
    finals = rows[np.isclose(rows[:, 0], total), 2]
    if len(finals) != runs:
        sys.exit(f"XPPAUT finished {len(finals)} of {runs} runs")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, finals


def xppaut_orbits() -> Result:
    # A range varies one parameter, so the start is set from it by an event at t = 0.
    return run_xppaut("""x'=(2*x*(1-x)-x*y/(0.2+x))/0.04
y'=(x/(0.2+x)-0.6)*y
par k=0
global 0 t {x=0.1*(mod(flr(k+0.5),10)+1);y=0.08*(flr((k+0.5)/10)+1)}
init x=1,y=1
@ meth=83dp,toler=1e-8,atoler=1e-300,dt=1,total=50,bound=1e9,maxstor=100000
@ range=1,rangeover=k,rangestep=99,rangelow=0,rangehigh=99,rangereset=no,rangeoldic=yes
done
""", len(STARTS))


def scipy_orbits() -> Result:
    def rates(_: float, state: Array) -> tuple[float, float]:
        x, y = state
        return (2 * x * (1 - x) - x * y / (0.2 + x)) / 0.04, (x / (0.2 + x) - 0.6) * y

    start = time.process_time()
    finals = [solve_ivp(rates, (0, 50), state, "LSODA", rtol=1e-8, atol=1e-300).y[1, -1]
              for state in STARTS]
    return time.process_time() - start, finals


def xppaut_delays() -> Result:
    return run_xppaut("""x'=0.2*delay(x,17)/(1+delay(x,17)^10)-0.1*x
aux y=x
par k=0
x(0)=1.2
@ meth=rk4,dt=0.05,total=500,nout=10000,delay=18,bound=1e9,maxstor=100000
@ range=1,rangeover=k,rangestep=99,rangelow=0,rangehigh=99,rangereset=no,rangeoldic=yes
done
""", 100, 500)


def summarise(finals: Array) -> list[float]:
    return [len(finals), finals.mean(), finals.std(ddof=1) / len(finals) ** 0.5]


def xppaut_noise() -> Result:
    seconds, finals = run_xppaut(f"""wiener w1,w2
ex=max(x-0.0025,0)
x'=x*(1-x)-0.4*y*ex/(0.08+ex)+0.1*x*w1
y'=0.1*y*(1-y/(0.2+ex))+0.05*y*w2
par k=0
init x=0.55,y=0.6
@ meth=euler,dt={STEP},total=50,nout={STEPS},bound=1e9,maxstor=100000
@ range=1,rangeover=k,rangestep=511,rangelow=0,rangehigh=511,rangereset=no,rangeoldic=yes
done
""", 512)
    return seconds, summarise(finals)


def numpy_noise() -> Result:
    paths = 4096
    random = np.random.default_rng(1)
    x, y = np.full(paths, 0.55), np.full(paths, 0.6)
    start = time.process_time()
    for _ in range(STEPS):
        w1, w2 = random.standard_normal((2, paths)) * STEP**0.5
        exposed = np.maximum(x - 0.0025, 0)
        x, y = (x + (x * (1 - x) - 0.4 * y * exposed / (0.08 + exposed)) * STEP + 0.1 * x * w1,
                y + 0.1 * y * (1 - y / (0.2 + exposed)) * STEP + 0.05 * y * w2)
    return time.process_time() - start, summarise(y)


def scipy_fit() -> Result:
    """The observations come from the gallery. A looser tolerance spoils the differences."""
    model = Path(__file__).parents[2] / "data" / "gallery" / "lynx-hare.phase"
    rows = model.read_text(encoding="utf-8").split("t, H, L;")[1].split(";")
    table = np.array([[float(cell) for cell in row.split(",")] for row in rows])

    def residuals(values: Array) -> Array:
        a, b, c, d = values[:4]
        orbit = solve_ivp(lambda _, u: [u[0] * (a - b * u[1]), u[1] * (d * u[0] - c)],
                          (1900, 1920), values[4:], t_eval=table[:, 0], rtol=1e-8, atol=1e-8)
        return np.ravel(orbit.y.T - table[:, 1:])

    start = time.process_time()
    fit = least_squares(residuals, [0.6, 0.03, 0.7, 0.02, 30, 4])
    return time.process_time() - start, list(fit.x)


TASKS: dict[str, Callable[[], Result]] = {
    "xppaut-orbits": xppaut_orbits,
    "scipy-orbits": scipy_orbits,
    "xppaut-delays": xppaut_delays,
    "scipy-fit": scipy_fit,
    "xppaut-noise": xppaut_noise,
    "numpy-noise": numpy_noise,
    **{f"auto-{name}": branch.measure for name, branch in auto_peer.BRANCHES.items()},
}


def main() -> None:
    if len(sys.argv) != 2 or sys.argv[1] not in TASKS:
        sys.exit(f"Usage: peers.py {'|'.join(TASKS)}")
    seconds, answers = TASKS[sys.argv[1]]()
    print(seconds, *answers)


if __name__ == "__main__":
    main()
