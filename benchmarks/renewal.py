"""The renewal R_t of 25 regions against EpiEstim, computation only. Needs R with EpiEstim."""

import subprocess

from analytics.renewal import renewal_rt
from benchmarks import DATA, seconds
from data.dataset import read_dataset

_R = """
suppressMessages(library(EpiEstim))
cases <- read.csv(file("stdin"))
config <- make_config(list(mean_si = 4.8, std_si = 2.3))
estimate <- function(x) suppressMessages(estimate_R(x, "parametric_si", config = config))$R
taken <- system.time(results <- suppressWarnings(lapply(cases, estimate)))[["elapsed"]]
cat(sprintf("%.12g", c(taken, unlist(lapply(results, function(r) r[["Mean(R)"]])))))
"""

cases = read_dataset(DATA / "provinces_daily.csv").snapshot().cases.drop(columns="99")
printed = subprocess.check_output(["Rscript", "-e", _R], input=cases.to_csv(index=False), text=True)
theirs, *means = map(float, printed.split())
ours = seconds(lambda: renewal_rt(cases), 9)
difference = abs(renewal_rt(cases).mean.iloc[7:].to_numpy().ravel("F") - means).max()
print(f"{ours * 1000:.0f} ms; EpiEstim {theirs:.1f} s; {theirs / ours:.0f} x")
print(f"means differ by at most {difference:.0e}")
