"""The dashboard still works if Streamlit or Starlette drops a private name."""

import gc
import json
import sys
import threading

import pytest
import streamlit as st
from starlette.formparsers import MultiPartParser

import bvs_core as bvs
from bvs_app import internals
from bvs_app.compute import cache
from bvs_app.data import privacy
from bvs_app.state.visit import Visit
from support.pages import messages, opened, page_at, ran


def test_the_tested_versions_have_every_name():
    from streamlit.runtime import Runtime
    from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

    assert (internals.unseen(), internals.main_area()) == (st._event, st._main)
    assert internals.keep_uploads_in_memory(10**9)
    assert callable(Runtime.is_active_session)
    assert callable(MemoryUploadedFileManager.remove_file)


@pytest.fixture
def without_private_places(monkeypatch):
    monkeypatch.setattr(internals, "st", object())


def test_pages_are_drawn_without_the_private_places(without_private_places):
    drawn = [json.loads(one.proto.json).get("name") for one in opened("draws=100").main.get("bidi_component")]
    assert {"pips", "violins"} <= set(drawn)
    assert "The file is needed" in messages(opened("data=upload").info)


def test_the_visitor_is_told_if_an_upload_may_reach_the_disk(monkeypatch):
    assert "temporary file" not in messages(page_at("prior=susie", name="data").main.caption)
    monkeypatch.delattr(MultiPartParser, "spool_max_size")
    assert "temporary file" in messages(page_at("prior=susie", name="data").main.caption)


def test_an_upload_works_without_the_run_context(monkeypatch):
    page = page_at("prior=susie", name="data")
    monkeypatch.setattr(internals, "_context", lambda: sys.modules["sys"].no_such_name)
    ran(page.main.file_uploader[0].set_value(("a.csv", b"a,y\n1,2\n2,5\n4,4\n", "text/csv")))
    assert page.query_params["data"] == "upload"


def test_results_go_with_the_visit_if_presence_cannot_be_told(monkeypatch):
    monkeypatch.setattr(internals, "presence", lambda: None)
    here, data, forgotten = Visit(), bvs.simulate(), threading.Event()
    monkeypatch.setattr(cache, "forget", lambda one: one is data and forgotten.set())
    here.uploads.made.add(data)
    privacy.watch(here)
    assert not forgotten.is_set()
    del here
    gc.collect()
    assert forgotten.wait(60)
