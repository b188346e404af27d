"""The wheel holds all that the service needs: it is run here with the checkout out of reach."""

import os
import subprocess
import sys
import sysconfig
import zipfile

from tests.support import ROOT, free_port, running


def test_the_service_the_page_the_report_and_the_plots_work_from_a_wheel(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")

    # Without the site module, the editable install's path file is not read.
    python = [sys.executable, "-S", "-m", "replimetrics_service"]
    paths = [str(tmp_path / "site"), sysconfig.get_path("purelib")]
    place = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": os.pathsep.join(paths)}}
    table = ROOT / "examples/replications.csv"
    assert subprocess.check_output([*python, "assess", table], **place).count(b"\n") == 8

    port, pair = free_port(), "?statistic_o=t(38)=2.5&statistic_r=t(98)=2.1"
    serve = [*python, "serve", "--port", str(port)]
    with running(serve, port, stdout=subprocess.DEVNULL, **place) as server, server.client() as api:
        for path in ("/", "/docs", f"/v1/report{pair}", f"/v1/plots/pair{pair}&format=png"):
            assert api.get(path).status_code == 200, path
        web = ROOT / "service/replimetrics_service/web"
        for file in filter(lambda path: path.is_file(), web.rglob("*")):
            assert api.get(f"/static/{file.relative_to(web)}").content == file.read_bytes()
        assert api.post("/v1/report/batch", content=table.read_bytes()).status_code == 200
