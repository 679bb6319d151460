import eskd


def model(dbt, session):
    return eskd.joinpoint(dbt.ref("yearly_rates"), year="year", rate="rate").fitted
