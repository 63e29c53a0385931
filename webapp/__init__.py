"""The Lexistrap application: pages, commands, storage, file formats and audio."""
