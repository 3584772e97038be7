#!/usr/bin/env python3
"""Task times drawn per second on one core: `taktline simulate` beside the same simulation in NumPy.

Usage: simulate.py LINE [--binary PATH] [--cycles N] [--shifts M]
LINE is a JSON line whose times vary, without walking or machines. It is balanced first. Both mean
stoppages are printed, and the exit status is 1 if they differ by more than chance allows.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from check import Json, variance

ROUNDS = 5
# Shifts are drawn in batches of about so many task times, which stay in the cache.
BATCH = 100_000


def in_numpy(line: Json, plan: Json, cycles: int, shifts: int) -> np.ndarray:
    """The stoppage of each shift."""
    tasks, stations, sequence = {t["id"]: t for t in line["tasks"]}, plan["stations"], plan["sequence"]
    legs = [(k, s["front"]) for k, s in enumerate(stations)] + [(k, s["back"]) for k, s in enumerate(stations)][::-1]
    placed = [(k, point, tasks[i]) for point, (k, ids) in enumerate(leg for leg in legs if leg[1]) for i in ids]
    models = [[sequence[(r - point) % len(sequence)] for _, point, _ in placed] for r in range(cycles)]
    means = np.array([[t["times"].get(m, 0) for (*_, t), m in zip(placed, row)] for row in models], float)
    variation = plan.get("variation", 0)
    variances = np.array(
        [[variance(t, m, t["times"].get(m, 0), variation) for (*_, t), m in zip(placed, row)] for row in models]
    )
    varies = variances > 0
    shapes, scales = means[varies] ** 2 / variances[varies], variances[varies] / means[varies]
    to_stations = np.array([[(k == j) / s["operators"] for j, s in enumerate(stations)] for k, *_ in placed])
    rng, batch, stoppages = np.random.default_rng(1), max(1, BATCH // means.size), []
    for first in range(0, shifts, batch):
        count = min(batch, shifts - first)
        times = np.tile(means, (count, 1, 1))
        times[:, varies] = rng.standard_gamma(shapes, (count, len(shapes))) * scales
        slowest = (times @ to_stations).max(axis=2)
        stoppages.append(np.maximum(slowest - plan["cycle_time"], 0).sum(axis=1))
    return np.concatenate(stoppages)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("line", type=Path)
    parser.add_argument("--binary", default="target/release/taktline")
    parser.add_argument("--cycles", type=int, default=400)
    parser.add_argument("--shifts", type=int, default=5000)
    args = parser.parse_args()

    def taktline(*words: object, given: str = "") -> str:
        command = [args.binary, *map(str, words), "--json"]
        return subprocess.run(command, input=given, capture_output=True, text=True, check=True).stdout

    line, plan = json.loads(args.line.read_text()), taktline("balance", args.line, "--time-limit", 1)
    size = ("--cycles", args.cycles, "--shifts", args.shifts, "--threads", 1)
    seconds = {"taktline": math.inf, "numpy": math.inf}
    for _ in range(ROUNDS):
        start = time.perf_counter()
        ours = json.loads(taktline("simulate", args.line, "-", *size, given=plan))["stoppage"]["mean"]
        middle = time.perf_counter()
        theirs = in_numpy(line, json.loads(plan), args.cycles, args.shifts)
        for name, taken in (("taktline", middle - start), ("numpy", time.perf_counter() - middle)):
            seconds[name] = min(seconds[name], taken)
    draws = len(line["tasks"]) * args.cycles * args.shifts
    for name, mean in (("taktline", ours), ("numpy", theirs.mean())):
        print(f"{name}\t{draws / seconds[name] / 1e6:.1f} million task times a second\tmean stoppage {mean:.2f}")
    return int(abs(ours - theirs.mean()) > 5 * theirs.std() * math.sqrt(2 / args.shifts) + 1e-6)


if __name__ == "__main__":
    sys.exit(main())
