"""The script behind every page."""

from bvs_app import starting

starting.wait_for_imports()

from bvs_app import navigation  # noqa: E402

navigation.show_page()
