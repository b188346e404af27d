"""The command ``replimetrics``. Every calculator is a command, and needs no server."""

import click

from .refusal import read_settings

__all__ = ["main"]


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--workers", default=1, show_default=True, type=click.IntRange(1), help="Processes.")
def serve(host: str, port: int, workers: int) -> None:
    """Run the REST service and its web page."""
    from ..server import serve as run

    read_settings()
    run(host, port, workers)


class _Commands(click.Group):
    """Makes commands on demand: `serve` must set its environment before numpy is loaded."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        from .commands import commands

        return ["serve", *commands()]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name == "serve":
            return serve
        from .commands import commands

        self.commands = dict(commands())
        return self.commands.get(cmd_name.replace("/", "-"))

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """``plan t-test`` and ``plan/t-test`` are ``plan-t-test``."""
        if len(args) > 1 and args[0] != "serve" and self.get_command(ctx, "-".join(args[:2])):
            args = ["-".join(args[:2]), *args[2:]]
        return super().resolve_command(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="replimetrics", message="%(package)s %(version)s")
def main() -> None:
    """Did this study replicate, and how large must my replication be?

    A command takes its fields as options, or a table as FILE (- for standard input). It exits
    with 0 if all was answered, 1 if some rows of a table failed, and 2 if the input was refused.
    """
