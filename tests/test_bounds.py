import os
import subprocess
import sys

from tests.support.needs import CHECKOUT

WITH_KERNELS = [
    "tests/parsing/pcfg/test_viterbi.py",
    "tests/parsing/forest",
    "tests/parsing/test_pruning.py",
    "tests/papers/reranking/test_nbest.py",
    "tests/papers/bracketing/test_learner.py",
    "tests/papers/bilexical/test_bilexical.py",
    "tests/papers/collins/test_collins_model.py",
    "tests/papers/dop/test_reduction.py",
]
BUILD = {"NUMBA_BOUNDSCHECK": "1", "NUMBA_OPT": "0"}


def test_the_kernels_stay_within_their_arrays(tmp_path):
    """Compiled code checks no bounds, so run the oracle tests again in a build that does."""
    run = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-n",
            "0",
            *WITH_KERNELS,
            "-k",
            "oracle or longest or unseen",
        ],
        env={**os.environ, **BUILD, "NUMBA_CACHE_DIR": str(tmp_path)},
        cwd=CHECKOUT,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout
