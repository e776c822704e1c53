"""Prepare text for display: escaping, and the labels of settings. It needs no Streamlit."""
