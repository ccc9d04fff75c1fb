"""Things that only the browser can do, done by components that show nothing."""

from pathlib import Path

from explorer.app import visitors
from explorer.app.components.registry import mount

_HERE = Path(__file__).parent


def watch_over_the_page() -> None:
    """Set the visitor's cookie, and see that no click and no half-typed text is lost."""
    mount(
        str(_HERE / "page"), key="unseen-page", data=f"{visitors.COOKIE}={visitors.current().token}"
    )


def hand_over(file: str, text: str, request: str | None, key: str) -> None:
    """Have the browser save a file, once for each new `request`."""
    data = request and {"request": request, "file": file, "text": text}
    mount(str(_HERE / "download"), key=f"unseen-{key}", data=data)
