"""Files to keep or to print: self-contained HTML, LaTeX and GIF."""
