"""The Lessons page: which lesson, which of its steps, and where its controls stand."""

SETTINGS = ()
PICKS = ("lesson", "lesson_step")
SLIDER = "lesson_"  # before a control's parameter, which would otherwise be taken for Explore's
