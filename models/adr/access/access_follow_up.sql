-- One row per year and dialysis patient whose claims are complete, with their events of access.
--
-- USRDS 2014, "Reference Section L". Haemodialysis is followed from the first covered day of the
-- year, and peritoneal dialysis only from 1 January. Follow-up ends with the modality, the cover,
-- the year or life, and on peritoneal dialysis also on the day that a vascular access is placed.

with found as (
    select
        findings.patient_id,
        findings.code_list,
        findings.claim_type,
        findings.service_date,
        claims.from_date,
        claims.through_date,
        findings.code_list in {{ access_lists('complication') }} as is_diagnosis
    from {{ ref('claim_findings') }} as findings
    inner join {{ ref('stg_claims') }} as claims on findings.claim_id = claims.claim_id
    where
        findings.code_list in {{ access_lists() }}
        and findings.claim_type in ('inpatient', 'outpatient', 'carrier')
),

diagnoses as (
    select
        *,
        max(through_date) over (
            partition by patient_id, code_list order by service_date, through_date
            rows between unbounded preceding and 1 preceding
        ) as last_seen
    from found
    where is_diagnosis
),

-- An illness is on many claims, and an operation on both the surgeon's and the hospital's.
events as (
    select
        patient_id,
        code_list,
        service_date
    from diagnoses
    where
        last_seen is null
        or {{ days_between('last_seen', 'service_date') }} > {{ var('adr_access_episode_days') }}
    union distinct
    select
        billed.patient_id,
        billed.code_list,
        billed.service_date
    from found as billed
    left join found as surgeon
        on
            billed.patient_id = surgeon.patient_id and billed.code_list = surgeon.code_list
            and billed.claim_type <> 'carrier' and surgeon.claim_type = 'carrier'
            and surgeon.service_date between billed.from_date and billed.through_date
    where not billed.is_diagnosis and surgeon.patient_id is null
),

periods as (
    select * from {{ ref('report_periods') }}
    where
        is_stable = {{ (var('adr_sixty_day_rule') is not false) | lower }}
        and modality_group in ('hemodialysis', 'peritoneal')
        and exists (select 1 from {{ ref('itemised_years') }})
),

runs as (
    {{ union_of_periods('periods', 'patient_id, modality_group') }}
),

spans as (
    select
        cohort.patient_id,
        cohort.year,
        cohort.modality_group,
        cohort.age,
        greatest(cohort.entry_date, cover.start_date) as entry_date,
        least(runs.end_date, cover.end_date, make_date(cohort.year, 12, 31)) as end_date
    from {{ ref('period_prevalent_patients') }} as cohort
    inner join {{ ref('itemised_years') }} as years on cohort.year = years.year
    inner join runs
        on
            cohort.patient_id = runs.patient_id
            and cohort.entry_date between runs.start_date and runs.end_date
    inner join {{ ref('covered_periods') }} as cover on cohort.patient_id = cover.patient_id
    where years.has_carrier_lines and years.has_outpatient_lines and years.has_inpatient_codes
),

entered as (
    select * from spans
    where
        entry_date <= end_date
        and (modality_group = 'hemodialysis' or entry_date = make_date(year, 1, 1))
),

censored as (
    select
        chosen.patient_id,
        chosen.year,
        chosen.modality_group,
        chosen.age,
        chosen.entry_date,
        coalesce(min(placed.service_date), chosen.end_date) as exit_date
    from ({{ first_row_per('entered', 'patient_id, year', 'entry_date') }}) as chosen
    left join events as placed
        on
            chosen.patient_id = placed.patient_id and chosen.modality_group = 'peritoneal'
            and placed.code_list in {{ access_lists('placement') }}
            and placed.service_date between chosen.entry_date and chosen.end_date
    group by
        chosen.patient_id, chosen.year, chosen.modality_group, chosen.age, chosen.entry_date,
        chosen.end_date
)

select
    censored.*,
    {% for name in access_events() %}
        count(case when events.code_list = '{{ name }}' then 1 end) as {{ name }},
    {% endfor %}
    {{ days_in('censored.entry_date', 'censored.exit_date') }} as person_days
from censored
left join events
    on
        censored.patient_id = events.patient_id
        and events.service_date between censored.entry_date and censored.exit_date
group by all
