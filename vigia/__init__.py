"""Vigía, the application: commands, charts, widgets, caching, translations and exports."""
