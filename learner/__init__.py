"""Letter-to-sound learning on numpy. Nothing here touches files, a database or audio."""
