"""The script behind every page."""

from . import starting

starting.wait_for_imports()

from . import navigation  # noqa: E402

navigation.show_page()
