"""The `wearline` command. Each command imports its work late, so that `--help` is quick."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from wearline.pipelines.cli.terminal import report_failure
from wearline.pipelines.garbage import collect_seldom

app = typer.Typer(
    help="Turns a plant's breakdown registers into reliability reports.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

_SitesPath = Annotated[Path, typer.Argument(help="One register file, a site folder, or a folder of sites.")]
_Output = Annotated[
    Path, typer.Option("--out", metavar="DIR", file_okay=False, help="The folder for the results.")
]
_NoPdf = Annotated[bool, typer.Option("--no-pdf", help="Write the report as HTML only.")]
_AsOf = Annotated[
    datetime | None,
    typer.Option(
        "--as-of", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Ignore everything after this day."
    ),
]
_DEFAULT_OUTPUT = Path("output")


@app.command("app")
def app_command(
    folder: Annotated[
        Path | None,
        typer.Argument(help="The folder for your sites. Default: `Wearline` in your home folder."),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port on 127.0.0.1. Default: a free one.")
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the app in the browser, to go from a spreadsheet to a report with no terminal and no YAML."""
    from wearline.pipelines.app.server import serve_app

    serve_app(folder or Path.home() / "Wearline", port, opens_browser=not no_browser)


@app.command("run")
def run_command(
    path: _SitesPath,
    out: _Output = _DEFAULT_OUTPUT,
    as_of: _AsOf = None,
    no_pdf: _NoPdf = False,
    email: Annotated[bool, typer.Option("--email", help="Send the report to the site's recipients.")] = False,
) -> None:
    """Analyse the registers, and write the report, its workbook and the warehouse."""
    from wearline.pipelines.cli.run import run_sites

    day = as_of.date() if as_of else None
    raise typer.Exit(run_sites([path], out, as_of=day, with_pdf=not no_pdf, with_email=email))


@app.command("check")
def check_command(
    path: _SitesPath,
    as_json: Annotated[
        bool, typer.Option("--json", help="Give the reading and its questions as JSON.")
    ] = False,
) -> None:
    """Say how each file is understood, what would be set aside, and what is in doubt. Writes nothing."""
    from wearline.pipelines.cli.check import check

    check(path, as_json=as_json)


@app.command("init")
def init_command(
    file: Annotated[Path, typer.Argument(help="A register.")],
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="The site folder to make.")] = None,
) -> None:
    """Make a site folder, with a commented site.yaml filled in from a register. Asks what is in doubt."""
    from wearline.pipelines.cli.init import init

    init(file, folder)


@app.command("demo")
def demo_command(out: _Output = _DEFAULT_OUTPUT, no_pdf: _NoPdf = False) -> None:
    """Run the example sites."""
    from wearline.data import example_sites
    from wearline.pipelines.cli.run import run_sites

    raise typer.Exit(run_sites(example_sites(), out, with_pdf=not no_pdf))


@app.command("serve")
def serve_command(
    path: _SitesPath,
    out: _Output = _DEFAULT_OUTPUT,
    port: Annotated[int, typer.Option(min=1, max=65535, help="The UI's port on 127.0.0.1.")] = 3000,
) -> None:
    """Run the sites on their schedules and when their files change, and show them in the Dagster UI."""
    from wearline.pipelines.cli.serve import serve

    raise typer.Exit(serve(path, out, port))


def main() -> None:
    collect_seldom()
    try:
        app()
    except Exception as error:
        sys.exit(report_failure(error))
