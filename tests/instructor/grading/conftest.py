from dataclasses import asdict

import pytest

OUTCOMES, TRIALS = {}, []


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


@pytest.fixture(scope="module")
def same_code_runs_once():
    """A notebook whose code has run in this session gets no second kernel, and bubblewrap is tried only once."""
    from pcalab_instructor.grading.running import isolation
    from pcalab_instructor.grading.running.runner import Runner

    run, obstacle_to = Runner.run, isolation.obstacle_to

    def run_once(runner, cells):
        orders = [cell.is_runnable and asdict(runner.order_for(index, cell)) for index, cell in enumerate(cells)]
        key = repr([orders, runner.checksums, runner.own_files, runner.limits, runner.purpose])
        if key not in OUTCOMES:
            OUTCOMES[key] = run(runner, cells)
        return OUTCOMES[key]

    def try_once(sandbox):
        if not TRIALS:
            TRIALS.append(obstacle_to(sandbox))
        return TRIALS[0]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Runner, "run", run_once)
        patch.setattr(isolation, "obstacle_to", try_once)
        yield
