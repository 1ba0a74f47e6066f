"""Plotly figures. Each takes finished numbers, and has its title in the language in use."""
