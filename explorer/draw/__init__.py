"""Pictures: trees as SVG, and numbers as Altair charts."""
