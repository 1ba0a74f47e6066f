"""Bytes to cells: containers, encodings, headers, dates, numbers and limits."""
