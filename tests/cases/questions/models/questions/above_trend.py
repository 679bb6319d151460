import eskd


def model(dbt, session):
    cells = dbt.ref("person_time").filter("sex is not null")
    columns = {"year": "year", "deaths": "deaths", "exposure": "person_days"}
    ((last,),) = cells.max("year").fetchall()
    fit = eskd.deaths_above_trend(cells, **columns, baseline=(last - 9, last - 3), by="sex")
    return fit
