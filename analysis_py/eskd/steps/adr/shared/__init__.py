"""What more than one chapter uses. Chapters import from here, and never from each other."""
