"""What the library and a command import as they start, and what Windows asks of a start."""

import asyncio
import json

import httpx
import pytest
from click.testing import CliRunner

from replimetrics_service.app import create_app
from replimetrics_service.cli import main
from replimetrics_service.cli.commands import commanded
from tests.support import loaded_modules


def scipy_packages(modules):
    return {name.split(".")[1] for name in modules if name.startswith("scipy.")}


def test_the_library_imports_no_more_of_scipy_than_its_special_functions():
    special = scipy_packages(loaded_modules("import scipy.special"))
    assert scipy_packages(loaded_modules("import replimetrics")) == special


def test_a_command_imports_no_other_group_and_no_library_that_it_does_not_use():
    arguments = json.dumps(["p-value", "--z-o", "3", "--z-r", "2", "--c", "1"])
    loaded = loaded_modules(
        f"from replimetrics_service.cli import *; main({arguments}, standalone_mode=False)"
    )
    assert "replimetrics_service.calculators.judge.p_value" in loaded
    unused = {
        "rich",
        "polars",
        "fastapi",
        "scipy.stats",
        "replimetrics_service.calculators.plan.t_test",
    }
    assert not unused.intersection(loaded)


@pytest.mark.parametrize("code_page", ["cp1252", "cp437"])
def test_every_help_can_be_shown_in_a_code_page_of_windows(code_page):
    runner = CliRunner(charset=code_page)
    for command in [[], *([name] for name in commanded())]:
        assert runner.invoke(main, [*command, "--help"]).exit_code == 0, command
    assert "\\N{GREEK SMALL LETTER CHI}²" in runner.invoke(main, ["assess", "--help"]).output


def test_tables_need_no_event_loop_that_can_run_a_process():
    class AsOnWindows(asyncio.SelectorEventLoop):
        """The loop that uvicorn takes there when it has several workers."""

        async def _make_subprocess_transport(self, *arguments, **options):
            raise NotImplementedError

    async def ask(app):
        client = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://test")
        return await client.post("/v1/p-value/batch", content="z_o,z_r,c\n3,3,1")

    with asyncio.Runner(loop_factory=AsOnWindows) as runner:
        assert runner.run(ask(create_app())).json()["rows"][0]["success"] is True
