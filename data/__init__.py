"""Files and downloads in, one validated Dataset out.

Reading and storing use Polars alone; pandas is loaded only when a Snapshot is asked for.
"""
