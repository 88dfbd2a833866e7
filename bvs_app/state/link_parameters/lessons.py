"""The Lessons page: which lesson, and which of its steps."""

SETTINGS = ()
PICKS = ("lesson", "lesson_step")
