"""A teacher's count of the answers that a class has handed in."""

import streamlit as st

from bvs_core.errors import counted
from bvs_core.export.tables import csv_file
from bvs_core.lessons.tally import MOST_BYTES, tally

from ..text import plain
from ..ui import widgets


def show() -> None:
    with st.expander("For teachers: tally a class's answers"):
        files = st.file_uploader(
            "The files that the students handed in",
            accept_multiple_files=True,
            key="handed_in",
            max_upload_size=MOST_BYTES // 10**6,
        )
        st.caption("They are held in memory while this page is open, and are never stored on the server.")
        if not files:
            return
        students, wrong, problems = tally((file.name, file.getvalue()) for file in files)
        for problem in problems:
            st.warning(plain(problem), icon=":material/error:")
        if students.empty:
            return
        st.markdown(f"**The class: {counted(len(students), 'student')}**")
        st.dataframe(students, hide_index=True, key="tally_students", placeholder="")
        widgets.download("tally", "The class (CSV)", "class.csv", lambda: csv_file(students))
        st.markdown(
            "**Wrong answers, the most common first**" if len(wrong) else "Nobody gave a wrong answer."
        )
        if len(wrong):
            st.dataframe(wrong, hide_index=True, key="tally_wrong")
