"""A user's selection, and each table made once for pages and commands alike."""
