"""One Streamlit script for each page: widgets in, charts out."""
