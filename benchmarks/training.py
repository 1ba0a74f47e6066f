"""The compiled training against `model.fit`, and the trained weights."""

import json
import tempfile
from pathlib import Path

from benchmarks import DATA, seconds
from benchmarks.processes import VIGIA, cost
from data.dataset import read_dataset
from nets.network import build, keras
from nets.settings import Settings
from nets.training import train
from vigia.results.selection import Query, select
from vigia.training.plan import plan

FIT_EPOCHS = 300
SOURCE = DATA / "provinces_daily.csv"

settings = Settings()
examples = plan(select(read_dataset(SOURCE), Query()), settings).examples()
ours = seconds(lambda: train(examples, settings), 1)
model = build(settings.weights)
model.compile(keras.optimizers.Adam(settings.learning_rate), "mae")
batch = {"x": list(examples[:3]), "y": examples.outcome, "batch_size": len(examples.outcome)}
model.fit(**batch, epochs=1, verbose=0)  # its tracing is not held against it
per_epoch = seconds(lambda: model.fit(**batch, epochs=FIT_EPOCHS, verbose=0), 1) / FIT_EPOCHS
theirs = per_epoch * settings.epochs * settings.runs
print(f"10 runs x 3,000 epochs: {ours:.1f} s; model.fit {theirs:.0f} s; {theirs / ours:.0f} x")

with tempfile.TemporaryDirectory() as home:
    for size in (3, 5):
        out = Path(home) / "weights.json"
        whole = cost(*VIGIA, "train", SOURCE, "--weights", size, "--out", out, VIGIA_HOME=home)
        record = json.loads(out.read_text())
        print(f"\n{size} weights, whole command: {whole.seconds:.1f} s")
        print(
            *(f"{w:.2f} ± {e:.2f}" for w, e in zip(record["weights"], record["sem"], strict=True))
        )
        for test in record["tests"]:
            print(
                "{on}, {mode}: {classic:.3f} to {weighted:.3f}; no change {no_change:.1f}".format(
                    **test
                )
            )
