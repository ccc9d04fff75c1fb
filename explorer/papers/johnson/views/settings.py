"""Settings of the Attachment lab."""

from explorer.app.settings.kinds import choice, number, text
from explorer.papers.johnson.two_trees import REPRESENTATIONS

VIEW = choice("lab", ("two-trees", "selective"), "The view of the Attachment lab.")
REPRESENTATION = choice(
    "lab-representation", tuple(REPRESENTATIONS), "The transform that is applied to the two trees."
)
F_PERCENT = number(
    "lab-f-percent",
    48,
    range(101),
    "The percentage of NP attachments in the two-tree corpus. The default is Johnson's count.",
)
POINT = text(
    "lab-point",
    "The pipeline of the chosen point of selective annotation. If it is empty or not on the chart, "
    "the label or pair that gains most is chosen.",
)
