"""Pronunciation by analogy (Soonklang, Damper and Marchand 2008, section 3)."""
