"""What the dashboard shows: progress, which is always current, and measures, which take a while."""
