"""Applies a workspace's settings when dbt connects, so that plain ``dbt build`` obeys them too."""

from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin

from eskd.base.dbt_settings import warehouse_config


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        config |= warehouse_config()
