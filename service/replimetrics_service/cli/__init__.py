"""The command ``replimetrics``. Every calculator is a command, and needs no server."""

import gc
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from .console import spell_out_what_cannot_be_shown
from .refusal import read_limits

if TYPE_CHECKING:
    from ..jobs.job import Job

__all__ = ["main"]


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--workers", default=1, show_default=True, type=click.IntRange(1), help="Processes.")
def serve(host: str, port: int, workers: int) -> None:
    """Run the REST service and its web page."""
    from ..server import serve as run

    read_limits()
    run(host, port, workers)


class _Commands(click.Group):
    """Makes only the command that is asked for, and imports no more than that needs."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        # Our arrays are too small to gain from BLAS threads, which spin while they wait.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        spell_out_what_cannot_be_shown()
        return super().main(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return ["serve", *_jobs()]

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        questions = [(name, job.description.partition("\n")[0]) for name, job in _jobs().items()]
        with formatter.section("Commands"):
            formatter.write_dl([("serve", serve.help or ""), *questions])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name == "serve":
            return serve
        with _loading():
            from .commands import command

            found = command(cmd_name.replace("/", "-"))
        if found is None:  # click suggests the nearest of these
            self.commands = {name: click.Command(name) for name in self.list_commands(ctx)}
        return found

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """``plan t-test`` and ``plan/t-test`` are ``plan-t-test``."""
        has_two_words = len(args) > 1 and args[0] != "serve" and not args[1].startswith("-")
        if has_two_words and self.get_command(ctx, "-".join(args[:2])):
            args = ["-".join(args[:2]), *args[2:]]
        return super().resolve_command(ctx, args)


def _jobs() -> Mapping[str, "Job"]:
    with _loading():
        from .commands import commanded

        return commanded()


@contextmanager
def _loading() -> Iterator[None]:
    """What is imported stays until the end, so searching it for garbage would only take time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="replimetrics", message="%(package)s %(version)s")
def main() -> None:
    """Did this study replicate, and how large must my replication be?

    A command takes its fields as options, or a table as FILE (- for standard input). It exits
    with 0 if all was answered, 1 if some rows of a table failed, and 2 if the input was refused.
    """
