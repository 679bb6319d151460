-- One row per measure and calendar year: the patients on treatment on 31 December, and the
-- transplants of the year. analysis.new_patients has those who started.
--
-- As in the annual report, a patient who is lost, has recovered or dies that day is not on
-- treatment, and a graft counts only if the patient was observed on its date. A year that the study
-- does not see to its end has no count of patients. A registry that records no transplant has no
-- rows for them.

with years as (
    select
        year,
        last_date
    from {{ ref('eskd', 'calendar_years') }}
),

treated_periods as (
    select
        start_date,
        end_date,
        death_date
    from {{ ref('eskd', 'observed_periods') }}
    where {{ therapy_of('modality') }} in ('dialysis', 'transplant')
),

observed_grafts as (
    select year(grafts.transplant_date) as year
    from {{ ref('transplants') }} as grafts
    inner join {{ ref('eskd', 'observation_windows') }} as windows
        on grafts.patient_id = windows.patient_id
    where grafts.transplant_date between windows.first_observed_date and windows.last_observed_date
)

select
    'on_treatment' as measure,
    years.year,
    count(treated_periods.start_date) as number
from years
left join treated_periods
    on
        years.last_date between treated_periods.start_date and treated_periods.end_date
        and years.last_date is distinct from treated_periods.death_date
where years.last_date = make_date(years.year, 12, 31)
group by years.year
union all
select
    'transplants' as measure,
    years.year,
    count(observed_grafts.year) as number
from years
left join observed_grafts on years.year = observed_grafts.year
where exists (select 1 from {{ ref('transplants') }})
group by years.year
