-- One row per period of one modality, in the plain history and in the stable one, up to the end of
-- the report year. Each says where follow-up that begins in it is censored, and why.
--
-- USRDS 2014, "Treatment Modalities". A patient who has discontinued counts as on dialysis, so that
-- the death that follows does too.

{% set is_treated = "own.modality in ('dialysis', 'transplant')" %}

with plain as (
    {{ join_neighbours(ref('treatment_periods'), 'modality', "modality = 'transplant'") }}
),

histories as (
    {% for history in ['plain', ref('stable_treatment_periods')] %}
        select
            patient_id,
            start_date,
            end_date,
            modality,
            {{ not loop.first }} as is_stable
        from {{ history }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

periods as (
    select
        histories.is_stable,
        histories.patient_id,
        histories.start_date,
        histories.modality as own_modality,
        patients.death_date,
        least(histories.end_date, years.follow_up_end) as end_date,
        {{ therapy_of('histories.modality') }} as modality,
        coalesce(
            case when histories.end_date = patients.death_date then 'death' end,
            lead({{ therapy_of('histories.modality') }}) over (
                partition by histories.is_stable, histories.patient_id order by histories.start_date
            ),
            'study_end'
        ) as own_exit
    from histories
    inner join {{ ref('report_patients') }} as patients
        on histories.patient_id = patients.patient_id
    cross join {{ ref('report_years') }} as years
    where histories.start_date <= years.follow_up_end
),

on_one_therapy as (
    {{ eskd.spell_ends(
        'periods', ['transplant', 'graft_failure', 'recovered', 'lost'], 'is_stable, patient_id'
    ) }}
),

on_any_treatment as (
    {{ eskd.spell_ends('periods', ['recovered', 'lost'], 'is_stable, patient_id') }}
),

-- Time lost or recovered is a stretch by itself.
stretches as (
    select
        own.*,
        case when {{ is_treated }} then own.spell_end else own.end_date end as therapy_end,
        case when {{ is_treated }} then own.spell_exit else own.own_exit end as therapy_exit,
        case when {{ is_treated }} then treated.spell_end else own.end_date end as treated_end,
        case when {{ is_treated }} then treated.spell_exit else own.own_exit end as treated_exit
    from on_one_therapy as own
    inner join on_any_treatment as treated
        on {{ eskd.agree_in('own', 'treated', ['is_stable', 'patient_id', 'start_date']) }}
)

select
    ends.is_stable,
    ends.patient_id,
    ends.start_date,
    ends.end_date,
    ends.own_modality as modality,
    ends.modality as therapy,
    ends.therapy_end,
    {{ eskd.report_exit('therapy_exit', 'therapy_end = years.follow_up_end') }} as therapy_exit,
    ends.treated_end,
    {{ eskd.report_exit('treated_exit', 'treated_end = years.follow_up_end') }} as treated_exit,
    case
        when ends.modality = 'dialysis' then {{ dialysis_group('ends.own_modality') }}
        else ends.modality
    end as modality_group
from stretches as ends
cross join {{ ref('report_years') }} as years
