"""Studies on a Dask cluster of real processes, which listens on this computer only."""

import os
import sys
from types import ModuleType

import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster
from pandas.testing import assert_frame_equal

import bvs_core as bvs
from bvs_core.studies.calibration import calibrate

SCENARIO = bvs.Scenario(data=bvs.Simulation(n=30, p=8, rho=0.7), method=bvs.Gibbs(draws=200), seed=3)


@pytest.fixture(scope="module")
def client():
    # A new process runs the main script again, which a test of a page may have left as the dashboard's.
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "__main__", ModuleType("__main__"))
        # The scheduler opens a status port even without a dashboard, and on every interface unless told.
        cluster = LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        )
    with cluster:
        cluster.sync(_close_status_port, cluster.scheduler)
        with Client(cluster) as client:
            yield client


async def _close_status_port(scheduler):
    scheduler.http_server.stop()


def test_the_workers_are_other_processes_and_nothing_listens_beyond_this_computer(client):
    workers = set(client.run(os.getpid).values())
    assert len(workers - {os.getpid()}) == 2
    listening = [
        connection.laddr
        for pid in (os.getpid(), *workers)
        for connection in psutil.Process(pid).net_connections()
        if connection.status == psutil.CONN_LISTEN
    ]
    assert {address.ip for address in listening} == {"127.0.0.1"}
    assert client.cluster.scheduler.http_server.port not in {address.port for address in listening}


def test_a_sweep_has_the_same_numbers(client):
    settings = {"tau2": [0.1, 1, 10], "n": [20, 40]}
    here, there = bvs.sweep(SCENARIO, settings), bvs.sweep(SCENARIO, settings, executor=client.get_executor())
    assert not here.failures
    for name in ("pip", "pip_error", "mean", "lower", "upper"):
        assert_frame_equal(getattr(there, name), getattr(here, name), check_exact=True)


@pytest.mark.parametrize("truth", ["prior", "simulator"])
def test_a_calibration_study_has_the_same_numbers(client, truth):
    shares = []
    there = calibrate(SCENARIO, 30, truth=truth, executor=client.get_executor(), progress=shares.append)
    for counts, expected in zip(there.tally, calibrate(SCENARIO, 30, truth=truth).tally, strict=True):
        np.testing.assert_array_equal(counts, expected)
    assert shares[-1] == 1


def test_a_refusal_in_a_worker_keeps_its_message(client):
    with pytest.raises(bvs.InputError, match="so vague"):
        calibrate(SCENARIO, 4, truth=bvs.PointMass(tau2=1e30), executor=client.get_executor())
