"""The agent-based dengue model of a temperate town (Pais), over arrays."""
