"""A small file that unpacks to something huge is refused, and harms nothing else."""

import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import polars as pl
import psutil
import pytest

from replimetrics_service.client import Client, InvalidInputError
from replimetrics_service.errors import InvalidInput
from replimetrics_service.limits import Limits
from replimetrics_service.tables.refusals import refusing_damage
from replimetrics_service.workers.failures import failure_of
from tests.service.test_workers import has_ended
from tests.support import running_server, wait_for

BATCH = "/v1/p-value/batch"
TABLE = b"z_o,z_r,c\n3,2,1\n"
LIMIT, REFUSAL = "300MiB", "needs more than the 300 MiB of memory"


@pytest.fixture(scope="module")
def swelling():
    """A Parquet file of under 1 MB, within every other limit, whose numbers take 360 MB."""
    columns = {
        name: pl.repeat(3, 900_000, dtype=pl.Int64)
        for name in ["z_o", "z_r", "c", *map(str, range(47))]
    }
    pl.select(**columns).write_parquet(file := io.BytesIO())
    assert file.tell() < 10**6
    return file.getvalue()


def test_the_server_refuses_it_and_answers_its_neighbours(swelling):
    server = running_server(max_memory=LIMIT)
    with server as server, server.client() as client, ThreadPoolExecutor() as pool:
        bodies = [TABLE, swelling, TABLE, TABLE]
        answers = list(pool.map(lambda body: client.post(BATCH, content=body), bodies))
        assert [answer.status_code for answer in answers] == [200, 413, 200, 200]
        assert REFUSAL in answers[1].json()["detail"]
        assert client.post(BATCH, content=TABLE).status_code == 200


def test_the_command_refuses_it(swelling, monkeypatch):
    monkeypatch.setenv("REPLIMETRICS_MAX_MEMORY", LIMIT)
    command = [sys.executable, "-m", "replimetrics_service", "p-value", "-"]
    refused = subprocess.run(command, input=swelling, capture_output=True)
    assert (refused.returncode, refused.stdout) == (2, b"")
    assert REFUSAL in refused.stderr.decode()


def test_a_killed_command_leaves_no_worker(tmp_path):
    (table := tmp_path / "table.csv").write_bytes(TABLE + b"3,2,1\n" * 900_000)
    command = [sys.executable, "-m", "replimetrics_service", "assess", table, "-f", "xlsx"]
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as owner:
        wait_for(owner.children)
        (worker,) = owner.children()
        wait_for(lambda: worker.memory_info().rss > owner.memory_info().rss + 50 * 2**20)
        owner.kill()
    wait_for(lambda: has_ended(worker))


def test_the_local_client_refuses_it_and_goes_on(swelling, monkeypatch):
    monkeypatch.setenv("REPLIMETRICS_MAX_MEMORY", LIMIT)
    client = Client.local()
    with pytest.raises(InvalidInputError, match=REFUSAL) as refused:
        client.batch("p-value", swelling)
    assert refused.value.status == 413
    assert client.batch("p-value", TABLE)[0]["error"] is None


def test_memory_that_the_system_refuses_is_too_large_and_no_defect():
    with pytest.raises(MemoryError) as refused, refusing_damage("SPSS file"):
        bytes(2**60)
    assert failure_of(refused.value, Limits()).status == 413
    assert failure_of(InvalidInput(), Limits()).status == 422


def test_after_a_burst_one_small_worker_is_left():
    def sizes():
        children = psutil.Process(server.process.pid).children()
        return list(filter(None, (child.memory_info().rss for child in children)))

    with running_server() as server, server.client() as client, ThreadPoolExecutor() as pool:
        (fresh,) = sizes()
        body = TABLE + b"3,2,1\n" * 50_000
        answers = pool.map(lambda _: client.post(f"{BATCH}?format=csv", content=body), range(4))
        assert {answer.status_code for answer in answers} == {200}
        assert len(sizes()) > 1
        wait_for(lambda: len(left := sizes()) == 1 and left[0] < fresh + 101 * 2**20)
        assert client.post(BATCH, content=TABLE).status_code == 200
