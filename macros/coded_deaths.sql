{# A query for a row per patient of `dead`: the cause_code of the coded report nearest to the death
   date, and the row of `codes` (code, code_system and more) that it is read as.

   Numbers mean different things in different registries. They are read as codes of the US death
   notification only from a USRDS file, or for a patient whose record says US and whose report is
   not ANZDATA's. `column` may be secondary_cause_code. #}
{% macro coded_deaths(dead, codes, column='cause_code') -%}
    {%- set reports -%}
        (
            select
                dead.patient_id,
                reports.source,
                reports.{{ column }} as cause_code,
                abs({{ eskd.days_between('patients.death_date', 'reports.death_date') }}) as distance,
                {{ eskd.has_us_death_codes('reports', 'patients') }} as has_us_codes
            from {{ dead }} as dead
            inner join {{ ref('patients') }} as patients on dead.patient_id = patients.patient_id
            left join {{ ref('stg_death_reports') }} as reports
                on dead.patient_id = reports.patient_id and reports.{{ column }} is not null
        ) as reported
    {%- endset -%}
    select
        nearest.patient_id,
        nearest.cause_code,
        codes.*
    from (
        {{ eskd.first_row_per(reports, 'patient_id', 'distance, source nulls last, cause_code') }}
    ) as nearest
    left join {{ codes }} as codes
        on {{ eskd.is_death_code('codes', 'nearest.cause_code', 'nearest.has_us_codes') }}
{%- endmacro %}

{% macro has_us_death_codes(reports, patients) -%}
    case
        when lower({{ reports }}.source) like 'usrds%' then true
        when lower({{ reports }}.source) like 'anzdata%' then false
        else {{ patients }}.country = 'US' and not {{ patients }}.is_country_assumed
    end
{%- endmacro %}

{% macro is_death_code(codes, cause_code, has_us_codes) -%}
    lower(trim(replace(replace({{ cause_code }}, '_', ' '), '/', ' '))) = {{ codes }}.code
    and ({{ codes }}.code_system = 'word' or {{ has_us_codes }})
{%- endmacro %}

{# A query for a row per patient and cause of death reported, and whether `codes` lists it.
   `eskd check` reads this file too, without dbt. #}
{% macro reported_death_causes(reports, patients, codes) -%}
    select
        reports.patient_id,
        reports.cause_code,
        count(codes.code) > 0 as is_listed
    from {{ reports }} as reports
    inner join {{ patients }} as patients on reports.patient_id = patients.patient_id
    left join {{ codes }} as codes
        on {{ eskd.is_death_code('codes', 'reports.cause_code', eskd.has_us_death_codes('reports', 'patients')) }}
    where reports.cause_code is not null
    group by reports.patient_id, reports.cause_code
{%- endmacro %}
