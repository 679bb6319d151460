-- One row per analysis, measure, year group, method and comparison of patients with controls.
--
-- Only figures adjusted for the same covariates are compared. The two populations share no time at
-- risk and no death, and the standard population is taken as fixed, so their variances add.

with pairs as (
    select
        patients.analysis,
        patients.measure,
        patients.year_group,
        controls.method,
        controls.adjusted_for,
        patients.patients,
        patients.deaths,
        controls.patients as controls,
        controls.deaths as control_deaths,
        patients.estimate as patient_mortality,
        controls.estimate as control_mortality,
        patients.units,
        controls.units as control_units,
        patients.std_error as patient_error,
        controls.std_error as control_error
    from {{ ref('marginal_mortality') }} as patients
    inner join {{ ref('marginal_mortality') }} as controls
        on
            patients.analysis = controls.analysis
            and patients.measure = controls.measure
            and patients.year_group = controls.year_group
            and patients.adjusted_for = controls.adjusted_for
    where patients.population = 'patients' and controls.population = 'controls'
),

ratios as (
    select
        *,
        patient_mortality / control_mortality as estimate,
        sqrt(
            power(patient_error / patient_mortality, 2)
            + power(control_error / control_mortality, 2)
        ) as std_error
    from pairs
    where patient_mortality > 0 and control_mortality > 0
),

differences as (
    select
        *,
        patient_mortality - control_mortality as estimate,
        sqrt(power(patient_error, 2) + power(control_error, 2)) as std_error
    from pairs
)

select
    {{ all_columns_but('ratios', 'patient_error, control_error') }},
    'ratio' as comparison,
    ratios.estimate * exp({{ deviate('lower') }} * ratios.std_error) as lower,
    ratios.estimate * exp({{ deviate('upper') }} * ratios.std_error) as upper
from ratios
union all
select
    {{ all_columns_but('differences', 'patient_error, control_error') }},
    'difference' as comparison,
    differences.estimate + {{ deviate('lower') }} * differences.std_error as lower,
    differences.estimate + {{ deviate('upper') }} * differences.std_error as upper
from differences
