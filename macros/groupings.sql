{# Whether a modality is a form of dialysis. #}
{% macro is_dialysis(modality) -%}
    ({{ modality }} not in ('transplant', 'discontinued', 'recovered', 'lost'))
{%- endmacro %}

{# Whether an event type says that the patient is on dialysis. #}
{% macro is_dialysis_event(event_type) -%}
    ({{ event_type }} in ('new_patient', 'dialysis'))
{%- endmacro %}

{# The therapy under which a modality's days are counted. #}
{% macro therapy_of(modality) -%}
    case when {{ modality }} in ('transplant', 'lost', 'recovered') then {{ modality }} else 'dialysis' end
{%- endmacro %}

{# The tie-break between records that a rule ranks equally. #}
{% macro alphabetically() -%}
    modality nulls last, facility_id nulls last
{%- endmacro %}

{# The first age of the vital-statistics band: 0, 1, 5, 10, ... 85. #}
{% macro age_band(age) -%}
    case
        when {{ age }} >= 85 then 85
        when {{ age }} >= 5 then {{ age }} - {{ age }} % 5
        when {{ age }} >= 1 then 1
        when {{ age }} = 0 then 0
    end
{%- endmacro %}

{# A label such as 45-64 or 65+, from the first ages of the groups. Null for an unknown age. #}
{% macro age_group(age, first_ages) -%}
    case
        {%- for first in first_ages | reverse %}
        when {{ age }} >= {{ first }} then '{{ first }}{{ "+" if loop.first else "-" ~ (loop.previtem - 1) }}'
        {%- endfor %}
    end
{%- endmacro %}

{# The kind of a dialysis modality. #}
{% macro dialysis_group(modality) -%}
    case
        when {{ modality }} in ('center_hd', 'center_self_hd', 'home_hd') then 'hemodialysis'
        when {{ modality }} in ('capd', 'ccpd', 'other_pd') then 'peritoneal'
        else 'other_dialysis'
    end
{%- endmacro %}
