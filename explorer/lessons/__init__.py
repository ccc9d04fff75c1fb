"""Lessons and the glossary, as text. The app puts them to work."""
