"""Rebuild the shipped weights: `python -m nets.forecasting`."""

from argparse import ArgumentParser
from pathlib import Path
from time import perf_counter, process_time

import numpy as np

from analytics.forecast.members.weights import FILE
from nets.forecasting.surveillance import examples
from nets.forecasting.training import train

parser = ArgumentParser("python -m nets.forecasting", description="Train the forecast's network.")
parser.add_argument("--out", type=Path, default=str(FILE), help="default: the shipped weights")
parser.add_argument("--seed", type=int, default=0)
parser.add_argument("--worlds", type=int, default=24_000)
parser.add_argument("--steps", type=int, default=16_000)
asked, began = parser.parse_args(), perf_counter()

simulated = examples(asked.worlds, asked.seed)
print(f"{len(simulated.inputs):,} simulated examples in {perf_counter() - began:.0f} s", flush=True)
np.savez(asked.out, *train(simulated, asked.steps, asked.seed).get_weights())
print(f"Wrote {asked.out} in {perf_counter() - began:.0f} s ({process_time():.0f} s of CPU)")
