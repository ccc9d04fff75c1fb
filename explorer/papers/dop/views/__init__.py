"""The method's views in the app, with their settings and charts."""
