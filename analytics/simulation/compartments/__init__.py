"""Differential models, each defined once as compartments, flows and parameters."""
