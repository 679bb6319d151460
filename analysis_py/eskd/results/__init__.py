"""The kinds of result table, and their pictures in a notebook."""
