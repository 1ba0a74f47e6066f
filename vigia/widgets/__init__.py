"""What the pages share. This package and the pages are all that know Streamlit."""
