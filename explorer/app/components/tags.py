"""A sentence's words, each over a menu of tags. Its script sets text only, never markup."""

from collections.abc import Sequence

from explorer.app.components import mount_for_action
from explorer.draw.text import runs_right_to_left
from explorer.evaluation.sentence import TaggedText


def show_tags(text: TaggedText, all_tags: Sequence[str], key: str) -> tuple[int, str | None] | None:
    """Show the words, and return any position and tag just chosen. None restores the tagger's."""
    words = [
        {
            "text": word.text,
            "tag": token.label,
            "isFixed": word.tag is not None,
            "isKnown": is_known,
            "likely": [] if word.tag else [pair for pair in tags.items() if pair[1] >= 0.005],
        }
        for word, token, tags, is_known in zip(*text, strict=True)
    ]
    direction = "rtl" if runs_right_to_left([word.text for word in text.words]) else "ltr"
    data = {"words": words, "tags": list(all_tags), "direction": direction}
    chosen = mount_for_action(__file__, key, data)
    return (chosen["at"], chosen["tag"] or None) if chosen else None
