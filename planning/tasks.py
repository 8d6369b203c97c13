from celery.signals import task_prerun
from django.db import close_old_connections

from cvpweb.celery import app
from planning.services.execution import execute_in_turn

# As before a request: a connection that is too old or no longer answers is replaced.
task_prerun.connect(close_old_connections)


@app.task(name="planning.solve_run")
def solve_run(run_id: int) -> None:
    execute_in_turn(run_id)
