"""Pure functions on arrays and frames: no files, network, Streamlit or Plotly."""
