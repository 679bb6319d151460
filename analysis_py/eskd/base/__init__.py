"""What every other package needs: errors, settings, the workspace's layout and SQL quoting."""
