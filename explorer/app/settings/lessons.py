"""Where the class is in a lesson, and whether the app is being projected."""

from explorer.app.settings.kinds import choice, flag, number, text

VIEW = choice("lessons-view", ("lessons", "glossary"))
LESSON = text("lesson")
"""Empty outside a lesson."""
STEP = number("step", 1, range(1, 10**4))
IS_ANSWERED = flag("answer", False)
PRESENT = flag("present", False)
