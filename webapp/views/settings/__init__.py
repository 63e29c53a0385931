"""Setting a language up, a page for each step. Every step stays open to change."""
