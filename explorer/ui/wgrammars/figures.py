"""What a lesson's text may ask of this page."""

from explorer.ui.lessons.computed import Computed

FIGURES: dict[str, Computed] = {}
