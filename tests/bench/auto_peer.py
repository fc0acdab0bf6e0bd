"""Branches of cycles from a Hopf point to the end of a range, by AUTO-07p.

AUTO is compiled for each model, with exact Jacobians, and finds the Hopf point; none of that is
timed. It may take long steps, finds multipliers and special points but no branch points,
and writes only the last orbit. Its mesh is the coarsest that gives the answers to ACCURACY.
"""

import os
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import sympy

LIBRARY = Path(os.environ.get("AUTO_DIR", "/usr/lib/auto-07p"), "lib")
ACCURACY = 1e-8
MESHES = [10, 14, 20, 28, 40, 56, 80, 112, 160]
FINEST_MESH = 320
N_TIMINGS = 5
CYCLE_FOLD = 5

SOURCE = """
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
implicit double precision (a-h, o-z)
dimension u(ndim), icp(*), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
{rates}
if (ijac == 0) return
{jacobian}
if (ijac == 1) return
{by_parameter}
end
subroutine stpnt(ndim, u, par, t)
double precision u(ndim), par(*), t
u = [{state}]
par(1) = {value}
end
""" + "".join(f"subroutine {name}\nend\n" for name in ["bcnd", "icnd", "fopt", "pvls"])


def fortran(expression: object) -> str:
    return str(sympy.fcode(sympy.sympify(expression), source_format="free", standard=95))


@dataclass
class Branch:
    """The variables are u1, u2, …, and the parameter is p."""

    rates: list[str]
    state: list[float]  # an equilibrium at the value below, from which p rises to the Hopf point
    value: float
    end: float
    step: float

    def write_source(self) -> str:
        n = len(self.rates)
        inputs = sympy.symbols(f"u1:{n + 1} p")
        rates = sympy.Matrix([sympy.sympify(rate) for rate in self.rates])
        targets = [f"f({i + 1})" for i in range(n)] + [
            f"dfdu({i + 1}, {j + 1})" if j < n else f"dfdp({i + 1}, 1)"
            for j in range(n + 1) for i in range(n)]
        shared, values = sympy.cse([*rates, *rates.jacobian(inputs).T])
        lines = [f"{target} = {fortran(value)}" for target, value in zip(targets, values)]
        return SOURCE.format(
            rates="\n".join([f"u{i + 1} = u({i + 1})" for i in range(n)] + ["p = par(1)"] +
                            [f"{name} = {fortran(value)}" for name, value in shared] + lines[:n]),
            jacobian="\n".join(lines[n:-n]),
            by_parameter="\n".join(lines[-n:]),
            state=", ".join(fortran(float(value)) for value in self.state),
            value=fortran(float(self.value)))

    def run(self, folder: str, constants: str) -> tuple[float, list[list[float]]]:
        """The CPU seconds, and the rows of the branch."""
        Path(folder, "fort.2").write_text(
            f"NDIM={len(self.rates)}, JAC=1, NCOL=4, NMX=5000, NPR=5000, IID=0, IAD=3, ISP=2, ILP=1\n"
            f"EPSL=1e-7, EPSU=1e-7, EPSS=1e-8, ITNW=9, NWTN=9, DS={self.step / 10}, DSMIN=1e-9, DSMAX={self.step}\n"
            f"{constants}\n")
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(["./model"], cwd=folder, check=True, capture_output=True,
                       env=os.environ | {"OMP_NUM_THREADS": "1"})
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        lines = [line.split() for line in Path(folder, "fort.7").read_text().splitlines()]
        return (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime,
                [[float(cell) for cell in line] for line in lines if line[0] != "0"])

    def follow(self, folder: str, mesh: int) -> tuple[float, int, list[float]]:
        """The CPU seconds, the steps, and the answers: the last period, then the folds."""
        seconds, rows = self.run(folder, f"IPS=2, IRS='HB1', ICP=[1, 11], NTST={mesh}, "
                                         f"THL={{11: 0}}, SP=['BP0'], UZSTOP={{1: {self.end}}}")
        special = [row[4] for row in rows if int(abs(row[2])) % 10 == CYCLE_FOLD]
        return seconds, len(rows), [rows[-1][-1], *special]

    def measure(self) -> tuple[float, list[float]]:
        """The CPU seconds; then the mesh, the steps, the error and the answers of the finest mesh."""
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "model.f90").write_text(self.write_source())
            subprocess.run(["gfortran", "-O2", "-fopenmp", "-ffree-line-length-none", "model.f90",
                            *LIBRARY.glob("*.o"), "-o", "model"], cwd=folder, check=True)
            self.run(folder, "IPS=1, IRS=0, ICP=[1], STOP=['HB1']")
            Path(folder, "fort.8").rename(Path(folder, "fort.3"))
            truth = self.follow(folder, FINEST_MESH)[2]
            for mesh in MESHES:
                _, steps, answers = self.follow(folder, mesh)
                error = max(abs(a / b - 1) for a, b in zip(answers, truth))
                if len(answers) == len(truth) and error < ACCURACY:
                    seconds = min(self.follow(folder, mesh)[0] for _ in range(N_TIMINGS))
                    return seconds, [mesh, steps, error, *truth]
        sys.exit("No mesh is fine enough")


BRANCHES = {
    "brusselator": Branch(["1 - (p + 1)*u1 + u1**2*u2", "p*u1 - u1**2*u2"], [1, 1.5], 1.5, 5, 0.19),
    "predator-prey": Branch(["u1*(1 - u1/p) - u1*u2/(1 + u1)", "u2*(u1/(1 + u1) - 1/2)"],
                            [1, 1], 2, 6, 0.16),
    "lorenz": Branch(["10*(u2 - u1)", "u1*(p - u3) - u2", "u1*u2 - 8*u3/3"],
                     [(8 / 3 * 19) ** 0.5, (8 / 3 * 19) ** 0.5, 19], 20, 15, 0.3),
    "hodgkin-huxley": Branch(
        ["p - 120*u2**3*u3*(u1 - 50) - 36*u4**4*(u1 + 77) - 0.3*(u1 + 54.4)",
         "0.1*(1 - u2)*(u1 + 40)/(1 - exp(-(u1 + 40)/10)) - 4*u2*exp(-(u1 + 65)/18)",
         "0.07*(1 - u3)*exp(-(u1 + 65)/20) - u3/(1 + exp(-(u1 + 35)/10))",
         "0.01*(1 - u4)*(u1 + 55)/(1 - exp(-(u1 + 55)/10)) - 0.125*u4*exp(-(u1 + 65)/80)"],
        [-64.99972, 0.052934, 0.596111, 0.317681], 0, 20, 0.4),
}
