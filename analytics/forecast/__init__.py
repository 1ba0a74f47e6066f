"""Probabilistic forecasts of weekly cases and of A^14, one to four weeks ahead."""
