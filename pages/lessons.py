"""Lessons: a question, a prediction, a few controls, and an explanation in the numbers on screen."""

import streamlit as st

from bvs_app.lessons import record, tallying
from bvs_app.lessons.choosing import chosen_lesson, chosen_step, start_at_the_top
from bvs_app.lessons.step import show_step
from bvs_app.state import visit
from bvs_app.state.lesson_folders import FOLDERS
from bvs_app.text import plain
from bvs_core.lessons.catalogue import read_catalogue
from bvs_core.lessons.fields import LessonError

lessons, problems = read_catalogue(FOLDERS)
with st.container():
    for problem in visit.current().problems:
        st.warning(plain(problem), icon=":material/error:")
    for problem in problems:
        st.error(plain(problem), icon=":material/error:")
    lesson = chosen_lesson(lessons)

with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    st.subheader(plain(lesson.title), anchor=False, width="content")
    step = chosen_step(lesson)
with st.container():
    try:
        show_step(lessons, lesson, step)
    except LessonError as error:
        st.error(plain(str(error)), icon=":material/error:")
with st.container(border=True) if visit.current().narrow else st.sidebar:
    record.panel(lessons)
tallying.show()
start_at_the_top(list(lessons).index(lesson.name), step)
