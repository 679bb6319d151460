# Sums that follow from the methods, beyond the totals of a table. Each is checked against the warehouse.
# The first term is the whole, and the others are its parts. They are matched on the labels in `by`.

Patients by modality, in the tables of payers and of trends:
  - count: adr.payer_counts.patients
    where: characteristic = 'all' and payer = 'all' and modality <> 'all'
    by: cohort, year, modality
  - count: adr.esrd_trends.patients
    where: area = 'all' and characteristic = 'modality'
    by: measure, year, case when level like '%hd' then 'hemodialysis' when level like '%pd' then 'peritoneal'
      else level end
Patients on dialysis, in the tables of the waiting list and of trends:
  - count: adr.waitlist_counts.dialysis_patients
    where: measure = 'listed_on_dialysis' and level = 'all'
    by: year
  - count: adr.esrd_trends.patients
    where: measure = 'prevalent' and area = 'all' and characteristic = 'modality' and level <> 'transplant'
    by: year
Patients with a value on the form:
  - count: adr.form_values.patients
    where: marker = 'egfr' and level = 'all' and not is_pooled
    by: year
  - count: adr.form_answers.patients
    where: question = 'egfr' and level = 'all' and not is_pooled and answer not in ('all', 'unknown')
    by: year
Patients at the start of a year, and those who join, are those who leave or stay:
  - count: adr.patient_balance.patients
    where: movement in ('treated_at_start', 'first_treated', 'returned', 'entered_observation')
    by: year
  - count: adr.patient_balance.patients
    where: movement not in ('treated_at_start', 'first_treated', 'returned', 'entered_observation')
    by: year
A year starts with the patients of the last:
  - count: adr.esrd_trends.patients
    where: measure = 'prevalent' and area = 'all' and level = 'all'
    by: year
  - count: adr.patient_balance.patients
    where: movement = 'treated_at_start'
    by: year - 1
Children by age:
  - count: adr.esrd_trends.patients
    where: characteristic = 'age_group' and level = '0-19'
    by: measure, year
  - count: adr.esrd_trends.patients
    where: characteristic = 'child_age_group'
    by: measure, year
Causes, in any area and in the main one:
  - count: adr.esrd_profiles.patients
    where: characteristic = 'main_cause' and subgroup = 'all'
    by: measure, level
  - count: adr.esrd_profiles.patients
    where: split_by = 'cause' and level = 'all' and subgroup <> 'all'
    by: measure, subgroup
The states of a network:
  - count: adr.esrd_trends.patients
    where: characteristic = 'network'
    by: measure, year, area, replace(left(level, 2), '18', '17')
  - count: adr.esrd_trends.patients
    where: characteristic = 'state'
    by: measure, year, area, (select coalesce(network, '17') from reference.us_states where state = level)
The states of a network, by modality:
  - count: adr.esrd_profiles.patients
    where: characteristic = 'network'
    by: measure, subgroup, replace(left(level, 2), '18', '17')
  - count: adr.esrd_profiles.patients
    where: characteristic = 'state'
    by: measure, subgroup, (select coalesce(network, '17') from reference.us_states where state = level)
The last years together, by area:
  - count: adr.esrd_profiles.patients
    where: split_by = 'area' and level = 'all'
    by: measure, subgroup
  - count: adr.esrd_trends.patients
    where: is_pooled and characteristic = 'all'
    by: measure, area
The last years together, by cause:
  - count: adr.esrd_profiles.patients
    where: split_by = 'cause' and level = 'all' and subgroup <> 'all'
    by: measure, subgroup
  - count: adr.esrd_trends.patients
    where: is_pooled and characteristic = 'cause'
    by: measure, case when level in ('diabetes', 'hypertension', 'glomerulonephritis') then level else
      'other' end
The last years together, by modality:
  - count: adr.esrd_profiles.patients
    where: split_by = 'modality' and level = 'all'
    by: measure, subgroup
  - count: adr.esrd_trends.patients
    where: is_pooled and characteristic = 'modality'
    by: measure, case when level like '%hd' then 'hemodialysis' when level like '%pd' then 'peritoneal'
      else level end
The last years together, by place:
  - count: adr.esrd_profiles.patients
    where: subgroup = 'all' and characteristic in ('state', 'network')
    by: measure, characteristic, level
  - count: adr.esrd_trends.patients
    where: is_pooled and characteristic in ('state', 'network')
    by: measure, characteristic, level
The last years together, by characteristic:
  - count: adr.esrd_profiles.patients
    where: split_by = 'area' and subgroup = 'main_area'
    by: measure, characteristic, level
  - count: adr.esrd_trends.patients
    where: is_pooled and area = 'main_area'
    by: measure, characteristic, level
The last years together, on the form:
  - count: adr.form_answers.patients
    where: is_pooled and level = 'all'
    by: question, answer
  - count: adr.form_answers.patients
    where: not is_pooled and year > (select max(year) - 5 from adr.form_answers)
    by: question, answer
First access, on the form and in the chapter on care:
  - count: adr.form_answers.patients
    where: question = 'vascular_access' and is_pooled
    by: characteristic, level, answer
  - count: adr.care_shares.patients
    where: indicator = 'first_access' and is_latest
    by: characteristic, level, answer
Catheters at the start:
  - count: adr.care_shares.patients
    where: level = '0 months' and answer = 'catheter'
    by: period
  - count: adr.care_shares.patients
    where: indicator = 'first_access' and level = 'all' and answer like 'catheter%'
    by: period
New patients with diabetes:
  - count: adr.esrd_trends.patients
    where: measure = 'incident' and area = 'main_area'
    by: year, characteristic, level
  - count: adr.objective_incidence.patients
    where: objective = 'CKD-9.1'
    by: year, characteristic, level
New patients with diabetes, in the last years together:
  - count: adr.esrd_profiles.patients
    where: measure = 'incident' and split_by = 'cause' and subgroup = 'diabetes'
    by: characteristic, level
  - count: adr.objective_incidence.patients
    where: objective = 'CKD-9.1' and year in (select year from adr.esrd_trends where measure = 'incident'
      and is_pooled)
    by: characteristic, level
Deaths by therapy:
  - count: adr.prevalent_mortality.deaths
    where: cohort = 'esrd'
    by: year, characteristic, level
  - count: adr.prevalent_mortality.deaths
    where: cohort in ('dialysis', 'transplant')
    by: year, characteristic, level
Deaths by kind of dialysis:
  - count: adr.prevalent_mortality.deaths
    where: cohort = 'dialysis'
    by: year, characteristic, level
  - count: adr.prevalent_mortality.deaths
    where: cohort in ('hemodialysis', 'capd_ccpd')
    by: year, characteristic, level
Deaths by listing:
  - count: adr.prevalent_mortality.deaths
    where: cohort = 'dialysis'
    by: year, characteristic, level
  - count: adr.prevalent_mortality.deaths
    where: cohort in ('never_listed', 'listed')
    by: year, characteristic, level
Causes of death by therapy:
  - count: adr.mortality_by_cause.deaths
    where: cohort = 'esrd'
    by: year, cause_group
  - count: adr.mortality_by_cause.deaths
    where: cohort <> 'esrd'
    by: year, cause_group
Cardiovascular deaths on dialysis:
  - count: adr.objective_death_rates.deaths
    where: objective = 'CKD-14.1'
    by: year, characteristic, level
  - count: adr.objective_death_rates.deaths
    where: objective = 'CKD-14.3'
    by: year, characteristic, level
Cardiovascular deaths with a graft:
  - count: adr.objective_death_rates.deaths
    where: objective = 'CKD-14.4'
    by: year, characteristic, level
  - count: adr.objective_death_rates.deaths
    where: objective = 'CKD-14.5'
    by: year, characteristic, level
Admissions by therapy:
  - count: adr.hospital_rates.admissions
    where: measure = 'admissions' and cohort = 'esrd'
    by: year, characteristic, level
  - count: adr.hospital_rates.admissions
    where: measure = 'admissions' and cohort in ('dialysis', 'transplant')
    by: year, characteristic, level
Admissions by kind of dialysis:
  - count: adr.hospital_rates.admissions
    where: measure = 'admissions' and cohort = 'dialysis'
    by: year, characteristic, level
  - count: adr.hospital_rates.admissions
    where: measure = 'admissions' and cohort in ('hemodialysis', 'capd_ccpd')
    by: year, characteristic, level
Admissions by two sets of ages:
  - count: adr.hospital_rates.admissions
    where: measure = 'admissions' and characteristic = 'age_group'
    by: cohort, year, position % 1000 >= 20, position % 1000 >= 45, position % 1000 >= 65, position %
      1000 >= 75
  - count: adr.hospital_rates.admissions
    where: measure = 'admissions' and characteristic = 'age_band'
    by: cohort, year, position % 1000 >= 20, position % 1000 >= 45, position % 1000 >= 65, position %
      1000 >= 75
Patients at risk of admission, by therapy:
  - count: adr.hospital_rates.patients
    where: measure = 'admissions' and cohort = 'esrd'
    by: year, characteristic, level
  - count: adr.hospital_rates.patients
    where: measure = 'admissions' and cohort in ('dialysis', 'transplant')
    by: year, characteristic, level
Patients at risk of admission, by kind of dialysis:
  - count: adr.hospital_rates.patients
    where: measure = 'admissions' and cohort = 'dialysis'
    by: year, characteristic, level
  - count: adr.hospital_rates.patients
    where: measure = 'admissions' and cohort in ('hemodialysis', 'capd_ccpd')
    by: year, characteristic, level
Patients at risk of admission, by two sets of ages:
  - count: adr.hospital_rates.patients
    where: measure = 'admissions' and characteristic = 'age_group'
    by: cohort, year, position % 1000 >= 20, position % 1000 >= 45, position % 1000 >= 65, position %
      1000 >= 75
  - count: adr.hospital_rates.patients
    where: measure = 'admissions' and characteristic = 'age_band'
    by: cohort, year, position % 1000 >= 20, position % 1000 >= 45, position % 1000 >= 65, position %
      1000 >= 75
Causes of admission by therapy:
  - count: adr.hospital_by_cause.admissions
    where: cohort = 'esrd'
    by: year, admission_cause, characteristic, level
  - count: adr.hospital_by_cause.admissions
    where: cohort in ('dialysis', 'transplant')
    by: year, admission_cause, characteristic, level
Causes of admission by kind of dialysis:
  - count: adr.hospital_by_cause.admissions
    where: cohort = 'dialysis'
    by: year, admission_cause, characteristic, level
  - count: adr.hospital_by_cause.admissions
    where: cohort in ('hemodialysis', 'capd_ccpd')
    by: year, admission_cause, characteristic, level
Admissions by year and by period:
  - count: adr.hospital_by_cause.admissions
    where: admission_cause = 'all'
    by: cohort, year, characteristic, level
  - count: adr.hospital_rates.admissions
    where: measure = 'admissions'
    by: cohort, year + years_back % 3, characteristic, level
Readmissions by cause:
  - count: adr.readmissions.discharges
    where: cohort = 'hemodialysis' and index_cause = 'all' and characteristic in ('all', 'cause') and
      outcome in ('readmitted_alive', 'readmitted_died')
    by: level
  - count: adr.readmissions.discharges
    where: outcome_kind = 'cause' and outcome <> 'not_readmitted'
    by: level
Discharges with no readmission:
  - count: adr.readmissions.discharges
    where: outcome = 'not_readmitted'
    by: level
  - count: adr.readmissions.discharges
    where: cohort = 'hemodialysis' and index_cause = 'all' and characteristic in ('all', 'cause') and
      outcome in ('died_not_readmitted', 'neither')
    by: level
Cardiovascular stays:
  - count: adr.readmissions.discharges
    where: outcome_kind = 'status' and level = 'cardiovascular'
    by: outcome
  - count: adr.readmissions.discharges
    where: index_cause = 'cardiovascular' and level = 'all'
    by: outcome
Listed for a kidney alone:
  - count: adr.waitlist_counts.patients
    where: measure = 'listed'
    by: year, characteristic, level
  - count: adr.waitlist_counts.patients
    where: measure = 'listed_kidney_alone'
    by: year, characteristic, level
Children's transplants by year and by period:
  - count: adr.transplant_child_rates.transplants
    where: level = 'all'
    by: right(period, 4)
  - count: adr.transplant_rates.transplants
    where: donor_type = 'all' and level = '0-19'
    by: year + ((select report_year from adr.report_years) - year) % 5
Transplants by year and by period:
  - count: adr.transplant_details.transplants
    where: level = 'all'
    by: donor_type, right(period, 4)
  - count: adr.transplant_rates.transplants
    where: level = 'all'
    by: donor_type, year + ((select report_year from adr.report_years) - year) % 5
The facilities of a kind of provider:
  - count: adr.provider_ratios.observed
    where: year = 'all'
    by: outcome, provider_type
  - count: adr.facility_ratios.observed
    by: outcome, provider_type
Patients in no chain:
  - count: adr.provider_counts.patients
    where: characteristic = 'chain' and level = 'no_chain'
    by: year
  - count: adr.provider_counts.patients
    where: characteristic = 'provider_type' and level in ('independent', 'hospital_based')
    by: year
Patients in small chains:
  - count: adr.provider_counts.patients
    where: characteristic = 'provider_type' and level = 'small_chain'
    by: year
  - count: adr.provider_counts.patients
    where: characteristic = 'chain' and level not in ('no_chain', 'unknown') and level not in (select
      level from adr.provider_counts where characteristic = 'provider_type')
    by: year
Patients with costs, by their year of treatment:
  - count: adr.spending.patients
    where: analysis = 'as_treated' and cohort = 'esrd'
    by: year, characteristic, level
  - count: adr.spending.patients
    where: analysis = 'calendar_year'
    by: year, characteristic, level
Patients whom Medicare pays for first:
  - count: adr.spending.patients
    where: analysis = 'totals'
    by: cohort, year, characteristic, level
  - count: adr.spending.patients
    where: analysis = 'as_treated'
    by: cohort, year, characteristic, level
A country's patients by therapy:
  - count: adr.country_rates.number
    where: measure = 'prevalent_patients'
    by: country_name, year, age_group
  - count: adr.country_rates.number
    where: measure in ('dialysis', 'functioning_grafts')
    by: country_name, year, age_group
A country's dialysis by kind:
  - count: adr.country_rates.number
    where: measure = 'dialysis'
    by: country_name, year, age_group
  - count: adr.country_rates.number
    where: measure in ('hemodialysis', 'peritoneal')
    by: country_name, year, age_group
A country's transplants by donor:
  - count: adr.country_rates.number
    where: measure = 'transplants'
    by: country_name, year, age_group
  - count: adr.country_rates.number
    where: measure in ('deceased_donor_transplants', 'living_donor_transplants', 'other_donor_transplants')
    by: country_name, year, age_group
Patients who start on dialysis:
  - count: analysis.patient_characteristics.patients
    by: characteristic, level
  - count: studies.competing_groups.patients
    where: setting = 'dialysis'
    by: characteristic, level
The patients who are compared with controls:
  - count: analysis.patient_characteristics.patients
    where: characteristic in ('age_group', 'sex')
    by: level
  - count: studies.marginal_characteristics.patients
    where: population = 'patients' and year_group = 'all'
    by: level
Deaths by years of follow-up:
  - count: studies.excess_lexis.deaths
    where: follow_up_year >= 5
    by: case when follow_up_year < 10 then '5-9' else '10+' end
  - count: studies.excess_ratios.events
    where: model = 'unadjusted' and covariate = 'follow_up_band'
    by: level
Children under 15:
  - count: analysis.patient_characteristics.patients
    where: characteristic = 'age_group' and level = '0-14'
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'all' and age_group in ('0', '1-4', '5-9', '10-14')
Children's causes of death:
  - count: studies.paediatric_characteristics.patients
    where: level = 'dead'
    by: age_group
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'cause_of_death'
    by: age_group
Children's deaths by age:
  - count: studies.paediatric_characteristics.patients
    where: level = 'dead'
    by: age_group
  - count: studies.paediatric_hazard_ratios.events
    where: outcome = 'death' and model = 'univariable' and covariate = 'age_group'
    by: level
Children's cancers by age:
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'cancer_after_onset' and level = 'yes'
    by: age_group
  - count: studies.paediatric_hazard_ratios.events
    where: outcome = 'cancer' and model = 'univariable' and covariate = 'age_group'
    by: level
Children's cancers by therapy:
  - count: studies.paediatric_hazard_ratios.events
    where: outcome = 'cancer' and covariate = 'therapy'
    by: upper(left(level, 1))
  - count: studies.paediatric_period_summary.events
    by: left(treatment_period, 1)
Children's donors:
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'donor'
    by: age_group
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'transplants' and level <> '0'
    by: age_group
Children's events by period of therapy:
  - count: studies.paediatric_hazard_ratios.events
    where: covariate = 'therapy'
    by: outcome, upper(left(level, 1))
  - count: studies.paediatric_hazard_ratios.events
    where: covariate = 'period' and model = 'univariable'
    by: outcome, left(level, 1)
Children with a first graft:
  - count: studies.paediatric_period_summary.patients
    where: treatment_period = 'T1'
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'transplants' and age_group = 'all' and level >= '1'
Children with a second graft:
  - count: studies.paediatric_period_summary.patients
    where: treatment_period = 'T2'
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'transplants' and age_group = 'all' and level >= '2'
Children with a third graft:
  - count: studies.paediatric_period_summary.patients
    where: treatment_period = 'T3'
  - count: studies.paediatric_characteristics.patients
    where: characteristic = 'transplants' and age_group = 'all' and level >= '3'
