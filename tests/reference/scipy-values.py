#!/usr/bin/env python3
"""Usage: scipy-values.py

Computes the values that the tests credit to SciPy, and prints each beside the nearest number that
a test holds. Exits with 1 if any differs. The models are typed again here, so that nothing of
Separatrix takes part.
"""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fsolve, minimize_scalar

AGREEMENT = 1e-8  # relative

Vector = NDArray[Any]
Field = Callable[[Vector], Vector]
Values = Iterator[tuple[str, float]]


def holling(r: float, e: float, mu: float, c: float, d: float, eps: float = 1) -> Field:
    """Rates per individual, as are those of all the population models here."""
    return lambda u: np.array(
        [(r * (1 - u[0]) - mu * u[1] / (e + u[0])) / eps, c * mu * u[0] / (e + u[0]) - d]
    )


def refuge(a: float) -> Field:
    def rates(u: Vector) -> Vector:
        x, y = u
        exposed = x - 0.0025 if x.real > 0.0025 else 0
        return np.array(
            [1 - x - a * y * exposed / (0.08 + exposed) / x, 0.1 * (1 - y / (0.2 + exposed))]
        )

    return rates


def beddington(a: float, beta: float, gamma: float) -> Field:
    return lambda u: np.array(
        [1 - u[0] - a * u[1] / (u[0] + beta * u[1] + gamma), 0.1 * (1 - u[1] / (u[0] + 0.05))]
    )


def food_chain(u: Vector) -> Vector:
    x, y, z = u
    return np.array(
        [1 - x - y / (x + 0.25), x / (x + 0.25) - 0.4 - z / (y + 0.2), 0.05 - z / (4 * y + 1.2)]
    )


def intraguild(u: Vector) -> Vector:
    x, y = u
    return np.array([0.6 - 0.0348 * x - 0.06975 * y, 0.3 - 0.03375 * y - 0.0198 * x])


def fishery(u: Vector) -> Vector:
    small, large = 7 / 11 * 0.3 / 1.1, 4 / 11 * 0.5 / 1.1
    catch = 0.07 * small + 0.1 * large
    capacity = 100 / (1 + (small + large - 0.6) ** 2 / 0.24)
    return np.array([0.9 * (1 - u[0] / capacity) - catch * u[1], catch * u[0] - 0.6])


def clusters(u: Vector) -> Vector:
    sm, lm, sf, lf, effort = u
    small, large = 100 * (0.8 * sf - 0.3 * sm), 100 * (0.6 * lf - 0.5 * lm)
    inside, outside = 0.9 * (1 - (sm + lm) / 40), 0.9 * (1 - (sf + lf) / 60)
    changes = [
        small + 7 * lm - 4 * sm + inside * sm,
        large - 7 * lm + 4 * sm + inside * lm,
        -small + 7 * lf - 4 * sf + (outside - 0.07 * effort) * sf,
        -large - 7 * lf + 4 * sf + (outside - 0.1 * effort) * lf,
        (0.07 * sf + 0.1 * lf - 0.6) * effort,
    ]
    return np.array(changes)


def patches(u: Vector) -> Vector:
    x1, x2, y1, y2 = u
    prey, predators = 20 * x2 - 80 * x1, 90 * y2 - 10 * y1
    changes = [
        prey + 0.6 * x1 * (1 - x1 / 10 - 0.15 * y1),
        -prey + 0.6 * x2 * (1 - x2 / 10) - 0.3 * x2 * y2,
        predators + 0.6 * y1 * (1 - y1 / 10 - 0.07 * x1),
        -predators + y2 * (0.03 * x2 - 0.6),
    ]
    return np.array(changes)


def reactor(da: float) -> Field:
    return lambda u: da * (1 - u[0]) * np.exp(u[1]) * np.array([1, 7.06]) - u * [1, 1.74]


def absolute(rates: Field) -> Field:
    return lambda u: u * rates(u)


def in_logarithms(rates: Field) -> Field:
    return lambda v: rates(np.exp(np.minimum(v, 50)))


def follow(field: Field, start: Any, time: float, events: Sequence[Any] = ()) -> Any:
    return solve_ivp(
        lambda _, u: field(u), (0, time), start, "DOP853", rtol=1e-13, atol=1e-13, events=events
    )


def event(function: Callable[[Vector], float], direction: int = 0, terminal: bool = False) -> Any:
    def wrapped(_: float, u: Vector) -> float:
        return function(u)

    wrapped.__dict__.update(direction=direction, terminal=terminal)
    return wrapped


def extremes(field: Field, start: Any, time: float, index: int) -> tuple[float, float]:
    turns = follow(field, start, time, [event(lambda u: field(u)[index])]).y_events[0][:, index]
    return turns.min(), turns.max()


def next_peak(field: Field, start: Vector, sense: int = 1) -> tuple[Vector, float]:
    """The return map to the first variable's peaks. It goes back in time if the sense is -1."""
    time = 0.0
    for direction in (sense, -sense):
        turn = event(lambda u: field(u)[0], direction, terminal=True)
        orbit = follow(field, start, sense * 1e4, [turn])
        start, time = orbit.y[:, -1], time + abs(orbit.t[-1])
    return start, time


def cycle(name: str, field: Field, start: Any, back: Field, sense: int = 1) -> Values:
    point, period = next_peak(field, np.array(start, float), sense)
    for _ in range(2000):
        last = point
        point, period = next_peak(field, point, sense)
        if abs(point - last).max() < 1e-12:
            break
    yield f"{name}: period", period
    for index in range(len(point)):
        for end in extremes(field, point, 1.2 * period, index):
            yield f"{name}: extreme of variable {index + 1}", float(back(np.array(end)))


def cycles() -> Values:
    populations: list[tuple[str, Field, list[float], int]] = [
        ("Rosenzweig-MacArthur", holling(2, 0.5, 2, 2, 1), [0.35, 0.45], 1),
        ("refuge", refuge(0.5), [0.9, 0.3], 1),
        ("refuge, outer", refuge(0.481), [0.9, 0.3], 1),
        ("refuge, inner", refuge(0.481), [0.55, 0.56], -1),
        ("Holling-Tanner", beddington(1, 0, 0.1), [0.8, 0.3], 1),
        ("Beddington-DeAngelis", beddington(1.2, 0.2, 0.08), [0.8, 0.3], 1),
        ("food chain", food_chain, [0.8, 0.2, 0.1], 1),
    ]
    for name, rates, start, sense in populations:
        yield from cycle(name, in_logarithms(rates), np.log(start), np.exp, sense)
    yield from cycle(
        "van der Pol", lambda u: np.array([u[1], (1 - u[0] ** 2) * u[1] - u[0]]), [1, 1], np.array
    )


def sliding_cycle() -> Values:
    """It slides down x = 0.2 until the prey can grow again, at y = 0.48."""
    field = absolute(holling(2, 0.1, 1, 1, 0.7, 0.075))
    back = event(lambda u: u[0] - 0.2 + 1e-14, -1, terminal=True)
    arc = follow(field, [0.2, 0.48], 100, [back, event(lambda u: field(u)[1], -1)])
    # While it slides, the uptake is just what holds the prey still: y' = 0.32 - 0.7y.
    rest = 0.32 / 0.7
    yield "sliding: period", arc.t[-1] + np.log((arc.y[1, -1] - rest) / (0.48 - rest)) / 0.7
    yield "sliding: most predators", arc.y_events[1][0, 1]


def troughs() -> Values:
    def volterra(u: Vector) -> Vector:
        return np.array([0.1 - 0.05 * u[1], 0.2 * u[0] - 0.01])

    cases = [(holling(2, 0.1, 1, 1, 0.7, eps), [0.5, 0.9], 100) for eps in (0.075, 0.005)]
    for rates, start, time in [*cases, (volterra, [0.2, 0.1], 5000)]:
        least, most = extremes(in_logarithms(rates), np.log(start), time, 0)
        yield "trough: log10 of the least", least / np.log(10)
        yield "trough: the most", np.exp(most)
    dying = event(lambda v: v[0] - np.log(1e-27), terminal=True)
    yield "extinction", follow(in_logarithms(cases[0][0]), np.log([0.5, 0.9]), 100, [dying]).t[-1]


def solve(equations: Field, guess: Sequence[float]) -> Vector:
    return np.array(fsolve(equations, guess, xtol=1e-14, full_output=True)[0])


def equilibria() -> Values:
    cases: list[tuple[str, Field, list[list[float]]]] = [
        ("refuge", refuge(0.5), [[0.022, 0.22], [0.03, 0.227], [0.37, 0.57]]),
        ("refuge, nested", refuge(0.481), [[0.4, 0.6]]),
        ("Holling-Tanner", beddington(1, 0, 0.1), [[0.18, 0.23]]),
        ("intraguild", absolute(intraguild), [[3, 7], [0, 9], [17, 0]]),
        ("fishery", absolute(fishery), [[21, 23], [78, 0]]),
        ("food chain", food_chain, [[0.43, 0.39, 0.14]]),
        ("clusters", clusters, [[10, 4, 4, 3, 23], [36, 16, 14, 13, 0]]),
        ("patches", patches, [[0, 0, 9, 1], [1.1, 4.5, 8.4, 0.9], [3, 12, 0, 0]]),
    ]
    for name, field, guesses in cases:
        for guess in guesses:
            yield from ((f"{name}: equilibrium", x) for x in solve(field, guess) if x > 1e-9)


def basins() -> Values:
    x, y = np.meshgrid(*[(np.arange(32) + 0.5) * 3 / 32] * 2)

    def field(u: Vector) -> Vector:
        x, y = u.reshape(2, -1)
        return np.concatenate([x * (3 - x - 2 * y), y * (2 - x - y)])

    wins = follow(field, np.concatenate([x.ravel(), y.ravel()]), 100).y[: x.size, -1] > 1.5
    yield from (("competition: share", share) for share in (wins.mean(), 1 - wins.mean()))


def local_point(
    family: Callable[[float], Field], test: Callable[[Vector], float], guess: list[float]
) -> float:
    """Where a test function of the Jacobian, which complex steps give, is 0 at an equilibrium."""

    def equations(u: Vector) -> Vector:
        field = family(u[2])
        jacobian = np.array([field(u[:2] + 1e-30j * unit).imag * 1e30 for unit in np.eye(2)])
        return np.append(field(u[:2]), test(jacobian))

    return float(solve(equations, guess)[2])


def local_bifurcations() -> Values:
    def with_refuge(a: float) -> Field:
        return absolute(refuge(a))

    for guess in ([0.025, 0.22, 0.499], [0.18, 0.38, 0.567]):
        yield "refuge: fold", local_point(with_refuge, np.linalg.det, guess)
    for guess in ([0.024, 0.222, 0.4991], [0.4, 0.6, 0.483]):
        yield "refuge: Hopf", local_point(with_refuge, np.trace, guess)
    for guess in ([0.44, 1.8, 0.1318], [0.56, 2.3, 0.1312]):
        yield "reactor: fold", local_point(reactor, np.linalg.det, guess)
    for guess in ([0.48, 1.95, 0.1316], [0.63, 2.55, 0.1325]):
        yield "reactor: Hopf", local_point(reactor, np.trace, guess)


def fold_of_cycles() -> Values:
    """The two cycles meet where the return map's largest outward step is 0."""

    def largest_step(a: float) -> float:
        field = in_logarithms(refuge(a))

        def inward_step(x: float) -> float:
            y = x * (1 - x) * (0.0775 + x) / (a * (x - 0.0025))
            return x - float(np.exp(next_peak(field, np.log([x, y]))[0][0]))

        return -float(minimize_scalar(inward_step, bounds=(0.772, 0.8), method="bounded").fun)

    yield "refuge: fold of cycles", brentq(largest_step, 0.4786, 0.4787, xtol=1e-11)


def canard() -> Values:
    """By bisection on whether the orbit that comes down the slow curve dives to the axis."""

    def dives(delta: float) -> float:
        field = in_logarithms(holling(2, 0.2, 1, 1, delta, 0.04))
        return -1 if follow(field, np.log([1, 0.2]), 60).y[0].min() < np.log(0.05) else 1

    yield "canard explosion", brentq(dives, 0.6644, 0.6645, xtol=1e-11)


def main() -> None:
    text = " ".join(file.read_text() for file in Path(__file__).parents[1].rglob("test-*.c"))
    held = np.array([float(number) for number in re.findall(r"\d+\.\d{6,}", text)])
    groups = [cycles, sliding_cycle, troughs, equilibria, basins, local_bifurcations]
    differing = 0

    for group in [*groups, fold_of_cycles, canard]:
        for name, value in group():
            nearest = held[abs(held - abs(value)).argmin()]
            gap = abs(nearest / abs(value) - 1)
            differing += gap > AGREEMENT
            print(f"{name:48} {value:18.12g} {gap:8.0e}{' DIFFERS' * int(gap > AGREEMENT)}")
    sys.exit(int(differing > 0))


if __name__ == "__main__":
    main()
