"""Large tables: planted answers, hard inputs, memory, disk and Dask."""

import os
import subprocess
import sys
import threading
import tracemalloc
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from common import aligned
from numpy.testing import assert_allclose, assert_array_equal
from threadpoolctl import threadpool_limits

from pcalab import ConvergenceWarning, center, datasets, fill_gaps, pca
from pcalab.large import sweeps, threads

SHAPES = {"tall": (15_000, 40), "middling": (1_100, 500), "wide": (40, 15_000)}
SPECTRUM = np.array([100, 50, 20, 8, 3, 1.0])


@pytest.fixture(params=SHAPES.values(), ids=SHAPES)
def shape(request):
    return request.param


@pytest.fixture(params=["eigen", "twws", "lanczos"])
def method(request):
    return request.param


def planted(shape, L=SPECTRUM):
    """Return a table with exactly these eigenvalues and modest means, and its eigenvectors."""
    rng = np.random.default_rng(shape)
    U = np.linalg.qr(rng.normal(size=(shape[1], len(L))))[0]
    return datasets.exact_cloud(shape[0], list(L)) @ U.T + rng.uniform(0, 0.1, shape[1]), U


def by_numpy(X, k, scale=False, ddof=1):
    Y = X.astype(float) - X[0]
    Y -= Y.mean(axis=0)
    T, s, Vt = np.linalg.svd(Y / Y.std(axis=0, ddof=ddof) if scale else Y, full_matrices=False)
    return s[:k] ** 2 / (len(X) - ddof), Vt[:k].T, (T * s)[:, :k], s[:k] ** 2 / np.sum(s**2)


def assert_matches(result, expected):
    L, U, F, shares = expected
    assert result.converged
    assert_allclose(result.eigenvalues, L, rtol=1e-9)
    assert_allclose(result.explained, shares, rtol=1e-9)
    assert_allclose(aligned(result.eigenvectors, U), U, atol=1e-7, rtol=0)
    assert_allclose(aligned(result.scores, F), F, atol=1e-6 * abs(F).max())
    assert (result.eigenvectors[abs(result.eigenvectors).argmax(axis=0), range(len(L))] > 0).all()


@pytest.mark.parametrize(("offset", "scale", "ddof"), [(0, False, 1), (1e8, False, 0), (0, True, 0), (1e9, True, 1)])
def test_matches_numpy_at_any_offset(shape, method, offset, scale, ddof):
    X = planted(shape)[0] + np.random.default_rng(0).normal(offset, 0.05, shape)
    X.flags.writeable = False
    result = pca(X, 3, method=method, scale=scale, ddof=ddof)
    assert_matches(result, by_numpy(X, 3, scale, ddof))
    assert_allclose(result.deviation, (X - X[0]).std(axis=0, ddof=ddof), rtol=1e-9)


@pytest.mark.parametrize("kind", [np.float32, np.int16, np.uint8, bool, np.asfortranarray, pd.DataFrame])
def test_number_types_and_layouts(shape, method, kind):
    X = planted(shape)[0]
    X = X > 0.05 if kind is bool else kind(X * 120 / abs(X).max() + 128)
    assert_matches(pca(X, 2, method=method), by_numpy(np.asarray(X), 2))


@pytest.mark.parametrize("factor", [1e-12, 1e30, 1e-120, 1e120])
def test_units_change_no_axis(method, factor):
    X, U = planted(SHAPES["middling"])
    result = pca(X * factor, 2, method=method)
    assert_allclose(result.eigenvalues, SPECTRUM[:2] * factor**2, rtol=1e-9)
    assert_allclose(aligned(result.eigenvectors, U[:, :2]), U[:, :2], atol=1e-7)


@pytest.mark.parametrize("L", [[9, 9, 9, 9, 9, 9, 2, 1], [9, 4, 4, 4, 1, 0.5], [9, 4], [1e8, 1e4, 1, 0.5, 0.1]])
def test_repeated_eigenvalues_low_rank_and_a_steep_spectrum(shape, method, L):
    result = pca(planted(shape, L)[0], 5, method=method)
    assert result.converged
    assert_allclose(result.eigenvalues, [*L, 0, 0, 0][:5], rtol=1e-9, atol=1e-14)
    assert (np.diff(result.eigenvalues) <= 0).all()
    assert_allclose(result.eigenvectors.T @ result.eigenvectors, np.eye(5), atol=1e-10)
    assert_allclose(result.scores.var(axis=0, ddof=1), result.eigenvalues, atol=1e-14)


def test_lanczos_restarts_on_pure_noise_and_says_when_it_runs_out():
    X = np.random.default_rng(0).normal(size=SHAPES["middling"])
    result = pca(X, 3, method="lanczos")
    assert result.rounds[0] > 16
    assert_allclose(result.eigenvalues, by_numpy(X, 3)[0], rtol=1e-9)
    with pytest.warns(ConvergenceWarning, match="max_rounds"):
        assert not pca(X, 3, method="lanczos", max_rounds=2).converged


@pytest.mark.parametrize("types", [["Float64"], ["Int64", float], [bool, float, float], ["boolean", "UInt8", int]])
def test_a_frame_of_mixed_number_types_is_not_read_cell_by_cell(types, monkeypatch):
    X = np.random.default_rng(0).integers(0, 9, size=(20_000, 30))
    X[:, :: len(types)] %= 2
    frame = pd.DataFrame(X).astype({j: types[j % len(types)] for j in range(30)})
    monkeypatch.delattr("pcalab.safeguards.validation.is_finite_number")
    assert_matches(pca(frame, 2), by_numpy(X, 2))


def test_bad_tables_are_named(shape, method):
    X = planted(shape)[0]
    X[:, 7], X[:, 8] = 0.1, X[:, 8] * 1e-20
    with pytest.raises(ValueError, match="column 7 .*constant"):
        pca(X, 1, scale=True, method=method)
    assert pca(X[:, 8:], 1, scale=True, method=method).deviation[0] > 0
    for factor in (1e-200, 1e200):
        with pytest.raises(ValueError, match="too large or too small"):
            pca(X * factor, 1, method=method)
    with pytest.raises(ValueError, match="no variance"):
        pca(np.full(shape, 0.1), 1, method=method)
    for cell, words in [(np.inf, "infinite"), (np.nan, "missing")]:
        X[-2, -5] = X[-1, 3] = cell
        with pytest.raises(ValueError, match=f"row {len(X) - 2} .*column {shape[1] - 5} .*{words}"):
            pca(X, 1, method=method)


@pytest.mark.parametrize(
    ("shape", "k", "chosen"),
    [((50, 8), 2, "svd"), ((15_000, 40), 2, "eigen"), ((15_000, 40), None, "svd"), ((1_100, 500), 2, "lanczos")],
)
def test_auto_says_what_it_chose(shape, k, chosen):
    result = pca(planted(shape)[0], k)
    assert result.method == chosen
    assert f"Method: {chosen} (" in repr(result)


@pytest.mark.parametrize("shape", [(100_000, 100), (5_000, 2_000), (500, 20_000)])
def test_extra_memory_is_under_a_quarter_of_the_table(shape):
    X = planted(shape)[0] * 100
    for table, scale in [(X, False), (X, True), (X.astype(np.float32), True), (X.astype(np.int32), False)]:
        tracemalloc.start()
        pca(table, 5, scale=scale)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < table.nbytes / 4


UNDER_A_CAP = """
import re, resource, sys
import numpy as np
from pcalab import pca

X = np.load(sys.argv[1], mmap_mode="r")
pca(X[:3000], 1, method="lanczos")  # Lets the threads claim their buffers.
used = 1024 * int(re.search(r"VmData:\\s+(\\d+)", open("/proc/self/status").read())[1])
cap = used + X.nbytes // 4
assert cap < X.nbytes, "the whole allowance must be smaller than the file"
resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
try:
    np.array(X)
except MemoryError:
    for method in ("twws", "lanczos", "auto"):
        print(*pca(X, 2, method=method, progress=False).eigenvalues)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap allocations apart from mapped files")
def test_a_file_is_analysed_under_a_cap_smaller_than_itself(tmp_path):
    piece, L = planted((1_000, 1_000), [1000, 30, 1])[0], np.array([1000, 30]) * 999 * 60 / 59_999
    table = np.lib.format.open_memmap(tmp_path / "table.npy", "w+", float, (60_000, 1_000))
    table.reshape(60, 1_000, 1_000)[:] = piece
    table.flush()
    command, two = [sys.executable, "-c", UNDER_A_CAP, tmp_path / "table.npy"], {"OPENBLAS_NUM_THREADS": "2"}
    printed = subprocess.check_output(command, text=True, env=os.environ | two)
    (tmp_path / "table.npy").unlink()
    assert_allclose(np.loadtxt(printed.splitlines()), [L] * 3, rtol=1e-9)


def test_a_long_run_shows_progress(monkeypatch, capsys):
    X = planted(SHAPES["tall"])[0]
    monkeypatch.setattr(sweeps, "QUIET_SECONDS", 0)
    pca(X, 1, progress=False)
    assert not capsys.readouterr().err
    pca(X, 1)
    assert "Passes through the table: 2.0" in capsys.readouterr().err


def test_an_interrupt_stops_every_thread_and_leaves_numpy_as_it_was(monkeypatch, request):
    request.addfinalizer(threadpool_limits(2).restore_original_limits)
    X, before = planted(SHAPES["tall"])[0], (threading.active_count(), threads.thread_count())
    expected = pca(X, 2).scores
    with monkeypatch.context() as patch:
        patch.setattr("tqdm.tqdm.update", Mock(side_effect=[None] * 20 + [KeyboardInterrupt]))
        with pytest.raises(KeyboardInterrupt):
            pca(X, 2, method="twws")
    assert (threading.active_count(), threads.thread_count()) == before
    assert_array_equal(pca(X, 2).scores, expected)


@pytest.mark.filterwarnings("ignore::UserWarning:distributed")
@pytest.mark.parametrize(("shape", "chunks"), [((6_000, 60), (500, 60)), ((60, 6_000), (25, 1_700))])
def test_a_dask_array_stays_on_its_two_workers(cluster, shape, chunks, method, monkeypatch):
    import dask.array

    X = planted(shape, [1000, 30, 1])[0] + 1e8
    spread = dask.array.from_array(X, chunks).persist()
    fetched, gather = [], cluster.gather

    def watched(*arguments, **options):
        fetched.append(gather(*arguments, **options))
        return fetched[-1]

    monkeypatch.setattr(cluster, "gather", watched)
    assert_matches(pca(spread, 2, method=method, progress=False), by_numpy(X, 2))
    assert 0 < max(map(dask.sizeof.sizeof, fetched)) < X.nbytes / 5
    assert len(cluster.nthreads()) == 2
    with pytest.raises(ValueError, match="gather"):
        pca(spread, 2, method="svd")


@pytest.mark.parametrize("kind", [float, int])
@pytest.mark.parametrize("shape", [(40, 6), (6, 40)])
def test_a_masked_dask_array_is_treated_as_a_masked_numpy_array_is(shape, kind):
    array = pytest.importorskip("dask.array")
    X = np.random.default_rng(0).integers(0, 50, shape).astype(kind)
    mask = np.zeros(shape, bool)
    whole = array.ma.masked_array(array.from_array(X, chunks=5), mask.copy())
    assert np.allclose(pca(whole, 2).eigenvalues, np.linalg.eigvalsh(np.cov(X.T))[:-3:-1])
    mask[5, 3] = True
    masked = np.ma.masked_array(X, mask)
    for table in (array.ma.masked_array(array.from_array(X, chunks=5), mask), array.from_array(masked, chunks=5)):
        for call in (lambda X: pca(X, 2), center):
            with pytest.raises(ValueError, match="row 5 .*column 3 .*is missing"):
                call(table)
        assert np.array_equal(fill_gaps(table, 1), fill_gaps(masked, 1))
