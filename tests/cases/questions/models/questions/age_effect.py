import eskd


def model(dbt, session):
    times = {"entry": "entry_day", "time": "exit_day", "event": "died"}
    fit = eskd.cox(dbt.ref("adults"), "ns(age_at_start, 3) + sex", **times)
    return fit.ratio_curve("age_at_start", reference=60)
