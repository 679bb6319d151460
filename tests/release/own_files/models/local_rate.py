import eskd


def model(dbt, session):
    fit = eskd.poisson(dbt.ref("local_cohort"), "1", events="outcome", exposure="years")
    return fit.coefficients
