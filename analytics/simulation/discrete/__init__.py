"""Discrete-time populations with explicit delays (Koatz, Bergonzi and Kofman)."""
