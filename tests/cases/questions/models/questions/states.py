import eskd


def model(dbt, session):
    rows = dbt.ref("eskd", "transitions").filter("sex is not null")
    times = {"id": "patient_id", "entry": "entry_day", "time": "exit_day"}
    return eskd.multi_state(rows, **times, state="state", next_state="next_state")
