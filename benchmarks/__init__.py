"""One command for each figure in docs/benchmarks.md."""

import webapp  # noqa: F401  (It sets numpy up as the commands do, and so must come first.)
