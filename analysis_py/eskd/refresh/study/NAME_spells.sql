-- One row per patient in the study, followed from origin_date for up to five years.

with included as (
    select
        *,
        case when age_at_start < 65 then '18-64' else '65+' end as age_at_entry
    from {{ ref('NAME_cohort') }}
    where excluded_by is null
)

{{ eskd.follow('included', ends_at=['transplant', 'recovered', 'lost'], max_days=1826) }}
