"""PRO: word pronunciation by case-based reasoning (Lehnert)."""
