"""The forecast's network, and the simulated epidemics that are all that it learns from."""
