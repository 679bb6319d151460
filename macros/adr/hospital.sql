{# The tables that this part's items slice. #}
{% macro adr_hospital_tables() %}
    {{ return(['hospital_rates', 'hospital_trends', 'hospital_comparisons', 'hospital_by_cause']) }}
{% endmacro %}

{# The groups of Tables G.11 to G.15 that go by the principal diagnosis alone. #}
{% macro hospital_disease_groups() %}
    {{ return([
        'circulatory', 'digestive', 'genitourinary', 'endocrine', 'respiratory', 'infectious', 'cancer'
    ]) }}
{% endmacro %}

{# A query for the years of the report that inpatient claims cover. The text's reference population
   is a year older than its other chapters', and here it is the nearest covered year to that. #}
{% macro hospital_years() -%}
    select
        claims.year,
        min(claims.year) over () as first_year,
        max(claims.year) over () as last_year,
        coalesce(
            max(case when claims.year < settings.reference_year then claims.year end) over (),
            min(claims.year) over ()
        ) as reference_year
    from {{ ref('claim_years') }} as claims
    inner join {{ ref('report_years') }} as settings
        on claims.year between settings.first_year and settings.report_year
    where claims.has_inpatient
{%- endmacro %}

{# A query for each analysis, with the cohorts that it follows and what it measures in them. #}
{% macro hospital_measures() -%}
    {%- set tables = 'esrd dialysis hemodialysis capd_ccpd transplant' -%}
    {%- set plan = [
        ('section_g', tables, 'admissions hospital_days'),
        ('by_cause', tables, 'admissions dialysis_access other ' ~ eskd.hospital_disease_groups() | join(' ')),
        (
            'trends', 'esrd hemodialysis capd_ccpd transplant',
            'admissions hospital_days cardiovascular infection with_infection sepsis with_sepsis pneumonia with_pneumonia'
        ),
        ('trends', 'hemodialysis', 'vascular_access access_infection with_access_infection'),
        ('trends', 'capd_ccpd', 'dialysis_access peritonitis with_peritonitis'),
        ('setting', 'center_hd home_hd', 'infection with_infection'),
        ('adults', 'hemodialysis', 'admissions cardiovascular infection access_infection'),
        ('children', 'children', 'admissions cardiovascular infection'),
        ('child_quarters', 'children', 'admissions cardiovascular infection')
    ] -%}
    select analysis, cohort, {{ eskd.each_element("split(measures, ' ')") }} as measure
    from (
        select analysis, measures, {{ eskd.each_element("split(cohorts, ' ')") }} as cohort
        from (
            values {% for row in plan %}('{{ row | join("', '") }}'){{ ', ' if not loop.last }}{% endfor %}
        ) as listed (analysis, cohorts, measures)
    ) as by_cohort
{%- endmacro %}

{# A query for each analysis, cohort and year, with the period that the year is pooled in. Periods are
   counted back from the last year of claims, and for children from the year before. Section G
   has three, and children two. #}
{% macro hospital_periods() -%}
    {%- set pooled = 'over (partition by analysis, cohort, floor(years_back / width))' -%}
    select
        analysis,
        cohort,
        year,
        max(year) {{ pooled }} as to_year,
        {{ eskd.span_of_years('min(year) ' ~ pooled, 'max(year) ' ~ pooled) }} as period,
        bool_and(is_coded) {{ pooled }} as has_diagnoses,
        case when cohort = 'children' then years_back < 2 else year = reference_year end as is_reference
    from (
        select distinct
            listed.analysis,
            listed.cohort,
            years.year,
            years.reference_year,
            coded.year is not null as is_coded,
            case
                when listed.cohort = 'children' then greatest(years.last_year - 1, years.first_year)
                else years.last_year
            end - years.year as years_back,
            case
                when listed.cohort = 'children' then 5
                when listed.analysis = 'by_cause' then 3
                when listed.analysis = 'adults' then 2
                else 1
            end as width
        from ({{ eskd.hospital_measures() }}) as listed
        cross join ({{ eskd.hospital_years() }}) as years
        left join (
            select distinct year(admission_date) as year from {{ ref('hospital_stays') }}
            where principal_diagnosis is not null
        ) as coded on years.year = coded.year
    ) as spans
    where years_back >= 0
        and (analysis <> 'by_cause' or years_back < 3 * width)
        and (cohort <> 'children' or years_back < 2 * width)
{%- endmacro %}

{# A query that repeats each row of hospital_follow_up for each analysis that takes it, with the groups
   that the analysis needs. #}
{% macro hospital_scope() -%}
    {%- set is_child = "followed.cohort = 'children'" -%}
    select
        periods.analysis,
        periods.cohort,
        periods.to_year as year,
        periods.has_diagnoses,
        periods.is_reference,
        followed.patient_id,
        followed.start_date,
        followed.end_date,
        followed.sex,
        followed.race,
        followed.cause,
        followed.person_days,
        followed.days_at_risk,
        followed.hospital_days,
        followed.admissions,
        periods.period,
        case
            when {{ is_child }} then {{ eskd.child_age_group('followed.age') }}
            else {{ eskd.report_age_group('followed.age') }}
        end as age_group,
        case
            when periods.analysis = 'section_g'
                then {{ eskd.age_group('followed.age', [0, 20, 35, 45, 55, 65, 70, 75, 80]) }}
        end as age_band,
        case when periods.analysis = 'section_g' or {{ is_child }} then followed.ethnicity end
            as ethnicity,
        case when {{ is_child }} then followed.modality_group end as modality,
        case when periods.analysis = 'child_quarters' then followed.quarter end as quarter,
        case when periods.analysis = 'child_quarters' then followed.patient_id end as child_id
    from {{ ref('hospital_follow_up') }} as followed
    inner join ({{ eskd.hospital_periods() }}) as periods
        on followed.cohort = periods.cohort and followed.year = periods.year
    where
        (periods.analysis <> 'section_g' or followed.has_main_race)
        and (periods.analysis <> 'adults' or followed.age >= 20 or followed.age is null)
{%- endmacro %}
