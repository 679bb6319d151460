"""Reading what the feed checks found."""

import re


def alarms(checks):
    return {name: row.status for name, row in checks.items() if row.status in ("warn", "fail")}


def docs_text(workspace, feed):
    page = (workspace.data_docs / f"{feed}.html").read_text()
    return " ".join(re.sub("<[^>]*>", " ", page).split())
