"""An SVG picture whose parts can be clicked, or reached with the arrow keys."""

from explorer.app.components import mount_for_action


def show_picture(svg: str, key: str) -> str | None:
    """The `data-action` of the part that was just chosen, if any. The caller escapes all text."""
    action: str | None = mount_for_action(__file__, key, svg)
    return action
