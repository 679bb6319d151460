def holders_of(value, workspace):
    """The files of a workspace that hold the text, other than the warehouse."""
    files = (path for path in workspace.rglob("*") if path.is_file() and path.suffix != ".duckdb")
    found = (path for path in files if value.encode() in path.read_bytes())
    return sorted(path.relative_to(workspace).as_posix() for path in found)
