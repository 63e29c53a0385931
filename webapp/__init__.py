"""The Lexistrap application: pages, commands, storage, file formats and audio."""

import gc
import os

# The learner's matrices are too small to gain from threads, which only spin and take the core
# that another process needs. This has to be said before numpy is loaded.
for _library in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ.setdefault(_library, "1")

# Once it has freed a block this large, glibc keeps smaller ones for reuse. Otherwise every
# temporary array is fetched from the system anew, page by page.
bytes(30 * 2**20)

# A lexicon is many small objects with no cycles, which the collector would search again and again.
gc.set_threshold(50_000)
