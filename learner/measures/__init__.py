"""How hard a writing system is to learn, by the measures of four papers."""
