"""What the pages and the commands do, free of both Flask and Click."""
