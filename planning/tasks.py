from cvpweb.celery import app
from planning.services.execution import execute_in_turn


@app.task(name="planning.solve_run")
def solve_run(run_id: int) -> None:
    execute_in_turn(run_id)
