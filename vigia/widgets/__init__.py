"""What the pages share. This package, `caching` and the pages are all that know Streamlit."""
