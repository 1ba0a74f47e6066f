"""Training by Adam, with the epochs inside one compiled loop instead of `model.fit`."""

from collections.abc import Callable

import numpy as np

from nets.network import build, keras
from nets.settings import Array, Examples, Settings

import tensorflow as tf  # isort: skip  (after nets.network has set its environment)

BLOCK_DAYS = 14
_EPOCHS_PER_REPORT = 100


def train(
    examples: Examples,
    settings: Settings,
    report: Callable[[int, int, float], None] = lambda run, epoch, loss: None,
) -> tuple[Array, keras.Model]:
    """Give each run's weights, and a network that holds their mean.

    Full-batch runs from one start would be identical, so each sees its own bootstrap of the days;
    a single run sees them all. `report` is told the run, the epoch and the error on all days.
    """
    model = build(settings.weights)
    kernel = model.get_layer("denominator").kernel
    optimizer = keras.optimizers.Adam(settings.learning_rate)
    optimizer.build([kernel])
    *inputs, outcome = (tf.constant(part, tf.float32) for part in examples)
    state = [(variable, variable.numpy()) for variable in (kernel, *optimizer.variables)]

    def errors() -> tf.Tensor:
        return tf.abs(model(inputs) - outcome)[:, 0]

    @tf.function(jit_compile=True)
    def descend(shares: tf.Tensor, epochs: tf.Tensor) -> tf.Tensor:
        for _ in tf.range(epochs):
            with tf.GradientTape() as tape:
                loss = tf.reduce_sum(shares * errors())
            optimizer.apply(tape.gradient(loss, [kernel]), [kernel])
        return tf.reduce_mean(errors())

    random, days, fits = np.random.default_rng(settings.seed), len(examples.outcome), []
    for run in range(settings.runs):
        for variable, start in state:
            variable.assign(start)
        drawn = block_bootstrap(days, random) if settings.runs > 1 else np.ones(days)
        shares = tf.constant(drawn / days, tf.float32)
        for done in range(0, settings.epochs, _EPOCHS_PER_REPORT):
            epochs = min(_EPOCHS_PER_REPORT, settings.epochs - done)
            report(run, done + epochs, float(descend(shares, tf.constant(epochs))))
        fits.append(np.abs(kernel.numpy()[:, 0]))  # NonNeg leaves -0.0
    kernel.assign(np.mean(fits, axis=0)[:, None])
    return np.array(fits, dtype=float), model


def block_bootstrap(days: int, random: np.random.Generator) -> Array:
    """How often each day is drawn, in 14-day blocks that wrap around so that all are as likely."""
    starts = random.integers(days, size=-(-days // BLOCK_DAYS))
    drawn = (starts[:, None] + np.arange(BLOCK_DAYS)).ravel()[:days] % days
    return np.bincount(drawn, minlength=days).astype(float)
