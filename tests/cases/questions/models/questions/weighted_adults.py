import eskd


def model(dbt, session):
    adults = dbt.ref("adults")
    fit = eskd.propensity_weights(adults, "age_at_start + sex + race", treatment="stratum")
    return fit.weighted_rows()
