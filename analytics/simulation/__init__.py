"""Simulated epidemics: differential, discrete-time and agent-based."""
