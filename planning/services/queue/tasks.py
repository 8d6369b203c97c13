from celery.signals import task_prerun
from django.db import close_old_connections

from planning.services.queue.celery_app import app
from planning.services.queue.execution import execute_in_turn

# As before a request: a connection that is too old or no longer answers is replaced.
task_prerun.connect(close_old_connections)


@app.task(name="planning.solve_run")
def solve_run(run_id: int) -> None:
    execute_in_turn(run_id)
