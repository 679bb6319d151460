{# The columns in which the payer sequence keeps what enrolment says. #}
{% macro enrollment_columns() %}
    {{ return(['has_part_a', 'has_part_b', 'has_advantage', 'has_medicaid', 'secondary_payer']) }}
{% endmacro %}
