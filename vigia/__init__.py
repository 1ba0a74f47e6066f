"""Vigía, the application: results, their wording, charts and reports, commands and widgets."""
