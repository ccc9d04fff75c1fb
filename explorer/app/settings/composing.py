"""The link settings of Before and after's stepper."""

from explorer.app.settings.kinds import number

STEP = number("transform-step", 0, range(10**4))
"""The step whose change is shown, from 1. With 0, the whole pipeline's."""
