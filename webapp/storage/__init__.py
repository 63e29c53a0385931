"""One SQLite file for each language. Its append-only log of answers is the truth."""
