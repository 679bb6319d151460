import eskd


def model(dbt, session):
    times = {"entry": "entry_day", "time": "exit_day", "event": "died"}
    return eskd.cox(dbt.ref("adults"), "age_at_start", **times, frailty="facility_id").frailties
