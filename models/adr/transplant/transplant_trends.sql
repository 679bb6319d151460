-- One row per measure, year and level: the figures that are shown side by side, and the grafts that
-- function on 31 December.
--
-- USRDS 2014, Table i.3 and Figures 6.1 and 7.2. Functioning grafts are of a kidney, alone or with
-- a pancreas. The other measures repeat those of the part's other tables.

{% set counts = ref('waitlist_counts') %}
{% set waits = ref('waitlist_waits') %}
{% set none_behind = 'cast(null as bigint)' %}

with functioning as (
    select
        prevalent.year,
        {{ transplant_traits('prevalent.age', 'grafts') }},
        count(*) as patients
    from {{ ref('point_prevalent_patients') }} as prevalent
    inner join {{ ref('transplant_recipients') }} as grafts
        on
            prevalent.patient_id = grafts.patient_id
            and prevalent.entry_date between grafts.transplant_date and grafts.reports_end
    where prevalent.therapy = 'transplant' and grafts.organs in ('kidney', 'kidney_pancreas')
    group by all
),

levels as (
    {{ with_levels('functioning', ['age_group']) }}
),

grafts as (
    select
        year,
        characteristic,
        level,
        position,
        cast(sum(patients) as bigint) as patients
    from levels
    group by all
),

measures as (
    {% for measure, relation, condition, patients, events, estimate in [
        ('added', counts, "measure = 'added'", 'patients', none_behind, 'patients'),
        ('listed', counts, "measure = 'listed'", 'patients', none_behind, 'patients'),
        (
            'listed_kidney_alone', counts, "measure = 'listed_kidney_alone'",
            'patients', none_behind, 'patients'
        ),
        (
            'percent_listed', counts, "measure = 'listed_on_dialysis'",
            'dialysis_patients', 'patients', 'percentage'
        ),
        ('median_wait', waits, "cohort = 'added'", 'patients', 'transplants', 'median_days'),
        ('median_whole_wait', waits, "cohort = 'listed'", 'patients', 'transplants', 'median_days'),
        (
            'transplant_rate', ref('transplant_rates'), "donor_type = 'all'",
            none_behind, 'transplants', 'rate'
        ),
        ('functioning_grafts', 'grafts', 'true', 'patients', none_behind, 'patients')
    ] %}
        select
            '{{ measure }}' as measure,
            {{ loop.index }} as measure_position,
            year,
            characteristic,
            level,
            position,
            {{ patients }} as patients,
            {{ events }} as events,
            cast({{ estimate }} as double) as estimate,
            {{ 'person_years' if estimate == 'rate' else 'cast(null as double)' }} as person_years
        from {{ relation }}
        where {{ condition }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

marked as (
    select
        measures.*,
        measures.measure in ('listed_kidney_alone', 'median_whole_wait')
        or (measures.measure = 'added' and measures.year = years.report_year) as is_headline
    from measures
    cross join {{ ref('report_years') }} as years
)

select *
from marked
where
    is_headline
    or (measure <> 'added' and (level in ('all', '0-19') or characteristic = 'waiting_for'))
