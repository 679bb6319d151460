# The estimators' tables. A table is of the first kind all of whose `known_by` columns it has.
#
#   rows     SQL that makes the rows to show from the table, which is {}.
#   ordered  Whether the table's own order of rows is to be kept, in the column eskd_position.
#   stated   Words to follow the unit, for each column that has one value, which is {}.
#   start    For a table with a row for each exit day: the value of its curve on day 0.
#   report   What a model's YAML would have to say, as in docs/own-study.md. A table may lack some of
#            its labels, notes and estimates. To join the report it needs all its counts and guards,
#            and a kind that has neither needs them from the model's YAML.
#
# The table's groups, such as stratum, take the places that the layout leaves open.

coefficients:
  known_by: [term, ratio, lower, upper]
  rows: select * from {} where term <> 'Intercept'
  report:
    labels: [term]
    guards: [events]
    estimates: [ratio, lower, upper, p_value]
    left_out: [estimate, std_error, df, missing_information]
    unit: ratio
    layout: {chart: forest, x: ratio, rows: term}
    footnote: Each level is compared with its reference level, which is not shown.

ratio_curve:
  known_by: [covariate, value, reference, ratio]
  stated: {reference: "against the value {}"}
  report:
    labels: [covariate, value]
    notes: [reference]
    guards: [events]
    estimates: [ratio, lower, upper]
    left_out: [std_error]
    unit: ratio
    layout: {chart: ratio_band, x: value, y: ratio}
    footnote: The confidence interval holds for each value by itself, and has no width at the reference value.

frailties:
  known_by: [frailty, lower, upper]
  report:
    counts: [events]
    estimates: [frailty, lower, upper]
    left_out: [std_error, expected_events, rows]
    unit: hazard ratio to the mean of all
    layout: {chart: forest, x: frailty}
    footnote: Frailties of a Cox model. The fewer its events, the more an estimate is drawn towards 1.

balance:
  known_by: [term, difference_before, difference_after]
  ordered: true
  rows: >-
    select * exclude (term, is_after) replace (2 * eskd_position + is_after::int as eskd_position),
    term as covariate, if(is_after, 'after_weighting', 'before_weighting') as weighting,
    if(is_after, difference_after, difference_before) as standardised_difference
    from {} cross join (values (false), (true)) as stages (is_after)
  report:
    labels: [covariate, weighting]
    guards: [treated_patients, control_patients, treated_others, control_others]
    estimates: [standardised_difference]
    # With rounded counts, the shares would give back the exact ones.
    left_out: [term, difference_before, difference_after, treated_before, control_before, treated_after, control_after]
    unit: standardised difference
    layout: {chart: intervals, x: standardised_difference, rows: covariate, series: weighting, across: weighting}
    footnote: The treated group less the control group. A difference within 0.1 of zero is usually taken as balance.

state_probabilities:
  known_by: [day, state, probability]
  ordered: true
  report:
    labels: [state, day]
    guards: [at_risk, events, in_state]
    estimates: [probability, lower, upper]
    left_out: [std_error]
    shape: curve
    unit: probability
    layout: {chart: stacked, y: probability, series: state}
    footnote: Aalen-Johansen. A patient may leave a state and return to it.

mean_days_in_states:
  known_by: [state, mean_days]
  ordered: true
  stated: &horizon {day: "up to day {}"}
  report:
    labels: [state, day]
    guards: [patients]
    estimates: [mean_days, lower, upper]
    left_out: [std_error]
    unit: mean days in the state
    layout: {chart: intervals, x: mean_days, rows: state}
    footnote: The area under each state's Aalen-Johansen curve.

transitions:
  known_by: [state, next_state, events]
  report:
    labels: [state, next_state]
    counts: [events]
    sums_over: [state, next_state]
    unit: transitions
    layout: {chart: bars, x: events, rows: next_state, panel: state}

restricted_mean:
  known_by: [mean_days]
  stated: *horizon
  report:
    labels: [day]
    counts: [patients, events]
    parts: {patients: [events]}
    estimates: [mean_days, lower, upper]
    left_out: [std_error]
    unit: mean days free of the event
    layout: {chart: intervals, x: mean_days}
    footnote: Restricted mean survival, which is the area under the Kaplan-Meier curve.

restricted_mean_difference:
  known_by: [difference_days]
  stated: {day: "up to day {}", reference: "against {}"}
  report:
    labels: [day]
    notes: [reference]
    guards: [events, reference_events]
    estimates: [difference_days, lower, upper, p_value]
    left_out: [std_error]
    unit: difference in mean days
    layout: {chart: intervals, x: difference_days}
    footnote: The difference in restricted mean survival, which is the area between two Kaplan-Meier curves.

years_lost:
  known_by: [years_lost]
  stated: *horizon
  report:
    labels: [day]
    counts: [patients, events]
    parts: {patients: [events]}
    estimates: [observed_years, expected_years, years_lost, lower, upper]
    left_out: [std_error, fallback_patients]
    unit: years of life lost by each patient
    layout: {chart: intervals, x: years_lost}
    footnote: The years that people of the general population would have lived in that time, less those that the patients lived.

weighted_survival:
  known_by: [day, survival, weighted_at_risk]
  start: 1
  report: &survival
    labels: [day]
    counts: [at_risk]
    guards: [events]
    estimates: [survival, lower, upper]
    left_out: [censored, remaining, std_error, cumulative_hazard, cumulative_hazard_std_error,
               weighted_at_risk, weighted_events, is_tabulated]
    shape: curve
    unit: share free of the event
    layout: {chart: curve, y: survival}
    footnote: Weighted Kaplan-Meier, with robust confidence intervals. The numbers at risk are not weighted.

survival:
  known_by: [day, survival]
  start: 1
  report:
    <<: *survival
    footnote: Kaplan-Meier, with log(-log) confidence intervals.

incidence:
  known_by: [day, incidence]
  start: 0
  report:
    labels: [cause, event, day]
    counts: [at_risk]
    guards: [events]
    estimates: [incidence, lower, upper]
    left_out: [remaining, std_error, aalen_std_error, is_tabulated]
    shape: curve
    unit: cumulative incidence
    layout: {chart: curve, y: incidence, panel: [cause, event]}
    footnote: Aalen-Johansen. The events compete.

percent_changes:
  known_by: [from_year, to_year, annual_percent_change]
  rows: select * exclude (from_year, to_year), from_year || '-' || to_year as period from {}
  report:
    labels: [period]
    guards: []
    estimates: [annual_percent_change, lower, upper, p_value]
    notes: [reason]
    left_out: [from_year, to_year, years, status]
    unit: annual percent change
    layout: {chart: intervals, x: annual_percent_change, rows: period, whole_years: true}
    footnote: From a straight line in the logarithm of the rate.

joinpoint_rates:
  known_by: [year, fitted_rate, is_joinpoint]
  report:
    labels: [year]
    notes: [is_joinpoint]
    guards: []
    estimates: [fitted_rate, lower, upper]
    # The table has no count by which to protect the observed rate.
    left_out: [rate]
    unit: rate
    layout: {chart: band, x: year, y: fitted_rate, points: rate, series: []}
    footnote: The fitted line is straight in the logarithm of the rate, and bends at each joinpoint.

deaths_above_trend:
  known_by: [year, is_baseline, deaths, expected_deaths]
  # The expected deaths of the baseline add up to its deaths, and so would give back a hidden count.
  rows: select *, min(nullif(deaths, 0)) filter (is_baseline) over () as fewest_deaths from {}
  report:
    labels: [year]
    notes: [is_baseline]
    counts: [deaths]
    guards: [fewest_deaths]
    estimates: &excess [expected_deaths, lower, upper, excess_deaths, excess_lower, excess_upper, excess_percent]
    rests_on: {fewest_deaths: *excess}
    left_out: [person_years, std_error]
    sums_over: [year]
    unit: deaths
    layout: {chart: band, x: year, y: expected_deaths, points: deaths, series: [], predicted: true, pool: none}
    footnote: &trend Expected deaths are those of the trend of the baseline years.

deaths_above_trend_in_all:
  known_by: [from_year, to_year, excess_deaths]
  rows: select * exclude (from_year, to_year), from_year || '-' || to_year as period from {}
  report:
    labels: [period]
    counts: [deaths]
    estimates: *excess
    left_out: [from_year, to_year, person_years, std_error]
    unit: deaths above the trend
    layout: {chart: intervals, x: excess_deaths, rows: period, predicted: true}
    footnote: *trend

back_test:
  known_by: [treatment, year, projected, percent_error]
  ordered: true
  report:
    labels: [treatment, year]
    counts: [observed]
    estimates: [projected, lower, upper]
    # They would give back an exact count.
    left_out: [error, percent_error, is_covered]
    sums_over: [treatment]
    unit: patients on 31 December
    layout: {chart: band, x: year, y: projected, points: observed, series: [], panel: treatment,
             scales: free, predicted: true, pool: none}
    footnote: The method was run on the data up to the year before the first that is shown.

projection:
  known_by: [is_back_test, treatment, year, projected]
  ordered: true
  # A count that stood twice could be hidden in one row, and shown in the other.
  rows: >-
    select * replace (if(is_back_test and bool_or(not is_back_test) over (), null, observed) as observed,
    round(projected) as projected, floor(lower) as lower, ceil(upper) as upper) from {}
  report:
    labels: [scenario, treatment, year]
    counts: [observed]
    estimates: [projected, lower, upper]
    left_out: [is_back_test]
    sums_over: [treatment]
    unit: patients on 31 December
    layout: {chart: band, x: year, y: projected, points: observed, series: scenario, panel: treatment,
             scales: free, predicted: true, pool: none, blocks: treatment, across: scenario, join: true}
    footnote: The back-test is the same method, run five years earlier.

funnel_of_ratios:
  known_by: [expected, ratio, upper_998]
  report:
    counts: [observed]
    estimates: [expected, ratio, between_variance, within_dispersion]
    # A flag would narrow a hidden count, and the limits of a share give its exact patients.
    left_out: &control_limits [
      lower_95, upper_95, lower_998, upper_998, flag, widened_lower_95, widened_upper_95,
      widened_lower_998, widened_upper_998, widened_flag, dispersion
    ]
    unit: observed over expected events
    layout: {chart: funnel, x: expected, y: ratio, panel: stratum}

funnel_of_shares:
  known_by: [patients, share, upper_998]
  report:
    counts: [patients, events]
    parts: {patients: [events]}
    estimates: [share, overall_share, between_variance, within_dispersion]
    left_out: *control_limits
    unit: share of patients
    layout: {chart: funnel, x: patients, y: share, panel: stratum}

net_survival:
  known_by: [day, net_survival]
  report:
    labels: [day]
    estimates: [net_survival, lower, upper]
    left_out: [at_risk, events, std_error, cumulative_excess_hazard, fallback_patients]
    unit: net survival
    layout: {chart: band, x: day, y: net_survival}

smoothed_hazard:
  known_by: [day, hazard]
  report:
    labels: [day]
    estimates: [hazard, lower, upper]
    left_out: [std_error]
    unit: hazard per day
    layout: {chart: band, x: day, y: hazard}

relative_survival:
  known_by: [follow_up_year, relative_survival]
  rows: select * exclude (follow_up_year), follow_up_year + 1 as years_of_follow_up from {}
  report:
    labels: [years_of_follow_up]
    estimates: [relative_survival, lower, upper]
    unit: relative survival
    layout: {chart: trend, x: years_of_follow_up, y: relative_survival}

expected_lifetime:
  known_by: [age, remaining_years]
  report:
    labels: [age]
    estimates: [remaining_years]
    unit: expected remaining years of life
    layout: {chart: trend, x: age, y: remaining_years}

survival_quartiles:
  known_by: [probability, day]
  report:
    labels: [probability]
    estimates: [day, lower, upper]
    unit: days until that share has had the event
    layout: {chart: intervals, x: day, rows: probability}

half_life:
  known_by: [half_life]
  report:
    notes: [method, reason]
    estimates: [half_life, lower, upper]
    unit: half-life in days
    layout: {chart: intervals, x: half_life}

log_rank:
  known_by: [observed, expected, chi_square]
  rows: select *, observed / nullif(expected, 0) as ratio from {}
  report:
    estimates: [ratio]
    unit: observed over expected events
    layout: {chart: forest, x: ratio}

standardised_ratio:
  known_by: [ratio, exact_lower, exact_upper]
  report:
    estimates: [ratio, exact_lower, exact_upper]
    left_out: [observed, expected]
    unit: observed over expected events
    layout: {chart: forest, x: ratio}

predicted_incidence:
  known_by: [time, incidence]
  report:
    labels: [row, cause, time]
    estimates: [incidence, lower, upper]
    unit: predicted cumulative incidence
    layout: {chart: band, x: time, y: incidence, panel: cause}

predicted_survival:
  known_by: [time, survival]
  report:
    labels: [row, time]
    estimates: [survival, lower, upper]
    unit: predicted survival
    layout: {chart: band, x: time, y: survival}

yearly_standardised_rates:
  known_by: [year, standardised_rate]
  report:
    labels: [year]
    notes: &reasons [standardised_to, not_standardised_because, status, reason]
    estimates: &standardised [standardised_rate, standardised_lower, standardised_upper]
    unit: standardised rate
    layout: {chart: trend, x: year, y: standardised_rate}

standardised_rates:
  known_by: [standardised_rate]
  report:
    notes: *reasons
    estimates: *standardised
    unit: standardised rate
    layout: {chart: intervals, x: standardised_rate}

yearly_rates:
  known_by: [year, rate, lower, upper]
  report:
    labels: [year]
    notes: *reasons
    estimates: [rate, lower, upper]
    left_out: &rate_inputs [events, person_years, population, std_error]
    unit: rate
    layout: {chart: trend, x: year, y: rate}

rates:
  known_by: [rate, lower, upper]
  report:
    notes: *reasons
    estimates: [rate, lower, upper]
    left_out: *rate_inputs
    unit: rate
    layout: {chart: intervals, x: rate}

ratios:
  known_by: [ratio, lower, upper]
  report:
    estimates: [ratio, lower, upper]
    unit: ratio
    layout: {chart: forest, x: ratio}

differences:
  known_by: [difference, lower, upper]
  report:
    estimates: [difference, lower, upper]
    unit: difference
    layout: {chart: intervals, x: difference}

estimates:
  known_by: [estimate, lower, upper]
  report:
    estimates: [estimate, lower, upper]
    unit: estimate
    layout: {chart: intervals, x: estimate}

imputations:
  known_by: [column, observed, imputed]
  report:
    labels: [column]
    notes: [method]
    estimates: [imputed]
    unit: rows imputed
    layout: {chart: bars, x: imputed, rows: column}
