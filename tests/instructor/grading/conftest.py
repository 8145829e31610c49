from dataclasses import asdict

import pytest

OUTCOMES, SANDBOXES = {}, []


@pytest.fixture(scope="session")
def assignment(tmp_path_factory):
    """test_mean has 2 points, test_spread has 3, and the written answer, why, has 4."""
    from instructor.grading.examples import write_source

    from pcalab_instructor.grading.source.assignment import load_assignment

    return load_assignment(write_source(tmp_path_factory.mktemp("source")), [])


@pytest.fixture(scope="session")
def deno():
    from instructor.grading.marking_desk import started_deno

    with started_deno() as process:
        yield process


@pytest.fixture
def same_code_runs_once(monkeypatch):
    """For tests of what follows the running: a notebook whose code has run in this session gets no second kernel."""
    from pcalab_instructor.grading import grade
    from pcalab_instructor.grading.running.runner import Runner

    run, find_sandbox = Runner.run, grade.sandbox_for_submissions

    def run_once(runner, cells):
        orders = [cell.is_runnable and asdict(runner.order_for(index, cell)) for index, cell in enumerate(cells)]
        key = repr([orders, runner.checksums, runner.own_files, runner.limits, runner.purpose])
        if key not in OUTCOMES:
            OUTCOMES[key] = run(runner, cells)
        return OUTCOMES[key]

    def find_sandbox_once(*arguments):
        if not SANDBOXES:
            SANDBOXES.append(find_sandbox(*arguments))
        return SANDBOXES[0]

    monkeypatch.setattr(Runner, "run", run_once)
    monkeypatch.setattr(grade, "sandbox_for_submissions", find_sandbox_once)
