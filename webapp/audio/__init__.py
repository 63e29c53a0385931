"""Speech from phonemes: the built-in voice, recordings of a speaker, and system voices."""
