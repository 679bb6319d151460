-- One row per year or rule that the whole report shares, in words.

{% set sixty = var('adr_sixty_day_rule') %}
{% set main_area %}
    case
        when exists (select 1 from {{ ref('report_patients') }} where country = 'US')
            then 'In the US, the 50 states and the District of Columbia'
        else 'The area that the population figures cover'
    end
{% endset %}
{% for setting, value in {
    'First year': 'cast(first_year as string)',
    'Report year, with which follow-up ends': 'cast(report_year as string)',
    'Reference year, to whose populations rates are standardised': 'cast(reference_year as string)',
    'New and prevalent patients are counted from':
        "'Day %d of treatment'" % (1 + var('adr_entry_delay_days')) if var('adr_ninety_day_rule')
        else "'First service, which is the first day of dialysis or of a transplant'",
    'A change of modality counts only if it lasts 60 days':
        "'Only for the outcomes of prevalent patients'" if sixty is none
        else "'In every cohort'" if sixty else "'In no cohort'",
    'Main area, for which rates per million people are given': main_area
}.items() %}
    select
        {{ loop.index }} as position,
        '{{ setting }}' as setting,
        {{ value }} as choice
    from {{ ref('report_years') }}
    union all
{% endfor %}
select
    0 as position,
    'Records are complete from' as setting,
    cast(study_start as string) as choice
from {{ ref('study_window') }}
where study_start is not null
