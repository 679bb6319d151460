"""Running dbt on a workspace, and publishing or rolling back what it built."""
