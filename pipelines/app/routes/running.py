"""Starting, following and stopping a run."""

from starlette.responses import Response

from wearline.pipelines.app.responses import Visit


def start(visit: Visit) -> Response:
    visit.start_run(with_email=bool(visit.text("email")))
    return visit.go_to("run")


def progress(visit: Visit) -> Response:
    run = visit.runs.latest(visit.site.path)
    is_over = run is None or run.is_over
    if run is None or (is_over and not run.fault):
        return visit.go_to("", "\n".join(run.warnings) if run else "")
    return visit.page("run.html", run=run, is_over=is_over)


def stop(visit: Visit) -> Response:
    if run := visit.runs.latest(visit.site.path):
        run.stop()
    return visit.go_to("run")
