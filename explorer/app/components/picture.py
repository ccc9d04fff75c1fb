"""An SVG picture whose parts can be clicked, or reached with the arrow keys."""

from explorer.app.components import mount_for_action


def show_picture(svg: str, key: str) -> str | None:
    """Show a picture, and return the `data-action` of any part that was just chosen.

    The caller must escape all text in it.
    """
    action: str | None = mount_for_action(__file__, key, svg)
    return action
