-- One row per input that an analysis may require, and whether this registry has it.
--
-- Each is described twice: for a reader of the report, and for the analyst who could supply it.

{% set patients, claims = ref('patients'), ref('stg_claims') %}
{% set inputs = {
    'sex': (
        'the sex of patients',
        'patients with a sex', patients, 'sex is not null'
    ),
    'age': (
        'the ages of patients',
        'patients with a birth_date or an age_at_start', patients, 'birth_date is not null'
    ),
    'race': (
        'the race of patients',
        'patients with a race', patients, 'race is not null'
    ),
    'primary_cause': (
        'the primary cause of kidney failure',
        'patients with a primary_cause', patients, 'primary_cause is not null'
    ),
    'children': (
        'patients who started treatment as children',
        'patients under ' ~ var('paediatric_cancer_under_age') ~ ' at first service',
        patients, 'age_at_start < ' ~ var('paediatric_cancer_under_age')
    ),
    'dimensions': (
        'groups of patients that the registry has defined',
        'the var dimensions', ref('eskd', 'chosen_dimensions'), 'true'
    ),
    'deaths': (
        'reports of deaths',
        'death_reports', ref('stg_death_reports'), 'true'
    ),
    'death_causes': (
        'causes of death',
        'death_reports with a cause_code', ref('stg_death_reports'), 'cause_code is not null'
    ),
    'population_rates': (
        'death rates of the general population, by age and sex',
        'population death rates: a sex, an age and a life table for the country',
        ref('population_rates'), 'true'
    ),
    'dialysis': (
        'patients on dialysis',
        'time on dialysis', ref('exposure_cells'), "therapy = 'dialysis'"
    ),
    'dialysis_starts': (
        'patients who began on dialysis',
        'patients who began on dialysis', patients, "initial_modality <> 'transplant'"
    ),
    'transplants': (
        'records of transplants',
        'transplants', ref('transplants'), 'true'
    ),
    'graft_failures': (
        'records of graft failures',
        'graft failures', ref('transplants'), 'failure_date is not null'
    ),
    'comorbidities': (
        'records of comorbidities',
        'comorbidities', ref('baseline_conditions'), "population = 'patients'"
    ),
    'cancers': (
        'records of cancers',
        'cancers', ref('stg_cancers'), 'true'
    ),
    'cancer_incidence': (
        'the incidence of cancer in the general population',
        'cancer_incidence', ref('stg_cancer_incidence'), 'true'
    ),
    'cancer_incidence_by_site': (
        'the incidence of cancer in the general population, by site',
        'cancer_incidence by site', ref('stg_cancer_incidence'), "site <> 'all'"
    ),
    'states': (
        'the state or region where patients live',
        'patients with a state', patients, 'state is not null'
    ),
    'ethnicity': (
        'records of Hispanic ethnicity',
        'patients with hispanic', patients, 'hispanic is not null'
    ),
    'donor_types': (
        'the type of donor of each transplant',
        'transplants with a donor_type', ref('transplants'), "donor_type in ('deceased', 'living')"
    ),
    'evidence_forms': (
        'clinical details from the start of treatment',
        'evidence_forms', ref('stg_evidence_forms'), 'true'
    ),
    'networks': (
        'patients who live in a US state',
        'patients with a US state', patients, "country = 'US' and state is not null"
    ),
    'state_population': (
        'the population of each state or region',
        'population by state', ref('stg_population'), "state <> 'all'"
    ),
    'race_population': (
        'the size of the general population by race',
        'population by race', ref('stg_population'), "race <> 'all'"
    ),
    'ethnicity_population': (
        'the size of the general population by ethnicity',
        'population by hispanic', ref('stg_population'), "hispanic <> 'all'"
    ),
    'population': (
        'the size of the general population',
        'population', ref('stg_population'), 'true'
    ),
    'enrollment': (
        'records of health insurance',
        'enrollment', ref('stg_enrollment'), 'true'
    ),
    'waitlist': (
        'records of the waiting list',
        'waitlist', ref('stg_waitlist'), 'true'
    ),
    'rejections': (
        'reports of whether grafts were rejected',
        'transplant_follow_up that says who had no_rejection',
        ref('stg_transplant_follow_up'), "rejection = 'no_rejection'"
    ),
    'medications': (
        'records of immunosuppressive drugs',
        'transplant_follow_up with a medication',
        ref('stg_transplant_follow_up'), 'medication is not null'
    ),
    'country_counts': (
        'counts from other countries',
        'country_counts', ref('stg_country_counts'), 'true'
    ),
    'claims': (
        'insurance claims',
        'claims', claims, 'true'
    ),
    'inpatient_claims': (
        'claims for hospital stays, for a whole year',
        'inpatient claims for a whole year', claims, "claim_type = 'inpatient'"
    ),
    'outpatient_claims': (
        'outpatient claims, for a whole year',
        'outpatient claims for a whole year', claims, "claim_type = 'outpatient'"
    ),
    'carrier_claims': (
        'claims from physicians, for a whole year',
        'carrier claims for a whole year', claims, "claim_type = 'carrier'"
    ),
    'payments': (
        'the amounts paid on claims',
        'claims with a payment', claims, 'payment is not null'
    ),
    'claim_codes': (
        'the diagnoses and procedures on claims',
        'claim_codes', ref('stg_claim_codes'), 'true'
    ),
    'claim_lines': (
        'the services listed on claims',
        'claim_lines', ref('stg_claim_lines'), 'true'
    ),
    'measurements': (
        'laboratory and clinical measurements',
        'measurements', ref('stg_measurements'), 'true'
    ),
    'facilities': (
        'descriptions of the dialysis units',
        'facilities', ref('stg_facilities'), 'true'
    ),
    'facility_ids': (
        'the unit that treats each patient',
        'records with a facility_id', ref('treatment_periods'), 'facility_id is not null'
    ),
    'diabetes_prevalence': (
        'the prevalence of diabetes in the general population',
        'diabetes_prevalence', ref('stg_diabetes_prevalence'), 'true'
    ),
    'medicare_spending': (
        'the total spending of Medicare',
        'medicare_spending', ref('stg_medicare_spending'), 'true'
    ),
    'controls': (
        'controls without kidney failure',
        'controls', ref('stg_controls'), 'true'
    ),
    'control_deaths': (
        'reports of the deaths of controls',
        'controls with a death_date', ref('stg_controls'), 'death_date is not null'
    )
} %}

{% for name, (public_description, description, relation, condition) in inputs.items() %}
    select
        '{{ name }}' as input_name,
        '{{ description }}' as description,
        exists(
            select 1 from {{ relation }}
            where {{ condition }}
        ) as is_available,
        '{{ public_description }}' as public_description
    {% if not loop.last %}union all{% endif %}
{% endfor %}
