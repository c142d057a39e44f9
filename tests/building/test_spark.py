"""A real Spark cluster on loopback: a master and two workers, each in its own process."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from tests.building.reference import sentences, text_of
from tests.conftest import build, python_recipe, tool

pytestmark = pytest.mark.spark
HOST = "127.0.0.1"


def free_port():
    with socket.create_server((HOST, 0)) as server:
        return str(server.getsockname()[1])


def stop(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def wait_for(log, text, times):
    deadline = time.monotonic() + 300
    while log.read_text().count(text) < times:
        assert time.monotonic() < deadline, log.read_text()
        time.sleep(0.5)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    import pyspark

    tool("java")
    folder, home, port = tmp_path_factory.mktemp("spark"), Path(pyspark.__file__).parent, free_port()
    url, log = f"spark://{HOST}:{port}", folder / "master.log"
    settings = {"ui.enabled": "false", "driver.host": HOST, "sql.shuffle.partitions": "4"}
    settings["sql.adaptive.coalescePartitions.enabled"] = (
        "false"  # results come in several parts, as large ones do
    )
    (folder / "spark-defaults.conf").write_text(
        "".join(f"spark.{key} {value}\n" for key, value in settings.items())
    )
    environment = os.environ | {
        "SPARK_HOME": str(home),
        "SPARK_LOCAL_IP": HOST,
        "SPARK_CONF_DIR": str(folder),
    }
    environment["SPARK_MASTER_OPTS"] = "-Dspark.master.rest.enabled=false"
    with ExitStack() as stack:

        def launch(name, role, *arguments):
            command = [
                home / "bin/spark-class",
                f"org.apache.spark.deploy.{role}",
                "--host",
                HOST,
                "--webui-port",
                "0",
            ]
            output = stack.enter_context(open(folder / f"{name}.log", "w"))
            process = subprocess.Popen(
                [*command, *arguments], env=environment, stdout=output, stderr=output, start_new_session=True
            )
            stack.callback(stop, process)

        launch("master", "master.Master", "--port", port)
        wait_for(log, "ALIVE", 1)
        for name in ("one", "two"):
            launch(name, "worker.Worker", "--cores", "1", "--memory", "1G", "--work-dir", folder / name, url)
        wait_for(log, "Registering worker", 2)
        yield url, environment, folder


@pytest.mark.parametrize(
    "options", ["--order 3 --prune 0 0 1", "--order 4 --smoothing kneser-ney --discount-fallback"]
)
def test_spark_gives_the_same_bytes_as_duckdb(cluster, tmp_path, options):
    url, environment, folder = cluster
    text, arguments = text_of(sentences(3000, 500)), ["arpa", "-T", tmp_path, *options.split()]
    on_spark = build(*arguments, "--engine", "spark", "--master", url, stdin=text, env=environment)
    assert on_spark.stdout == build(*arguments, stdin=text).stdout
    assert not list(tmp_path.iterdir())
    for worker in ("one", "two"):
        assert any("Finished task" in log.read_text() for log in folder.glob(f"{worker}/*/*/stderr"))


def test_the_manuals_recipe_repairs_a_corpus_in_arrow_batches(cluster, tmp_path):
    url, environment, _ = cluster
    recipe = python_recipe("pipelines.md", "pyspark")
    records = [{"id": 1, "text": "وہ گھرسےآیا", "urls": ["a"]}, {"id": 2}, {"id": 3, "text": ""}]
    (tmp_path / "corpus.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    submitted = {"PYSPARK_PYTHON": sys.executable, "PYSPARK_SUBMIT_ARGS": f"--master {url} pyspark-shell"}
    subprocess.run([sys.executable, "-c", recipe], cwd=tmp_path, env=environment | submitted, check=True)
    rows = [row for path in tmp_path.glob("repaired/*.json") for row in path.read_text("utf-8").splitlines()]
    assert [json.loads(row) for row in sorted(rows)] == [records[0] | {"text": "وہ گھر سے آیا"}, *records[1:]]
