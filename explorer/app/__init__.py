"""The Streamlit app: its shell, widgets, settings, lessons and general pages."""
