"""From a dataset's releases to what was known on one day."""
