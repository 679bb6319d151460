{% macro marginal_comorbidity_groups() %}
    {{ return(['diabetes', 'vascular', 'non_vascular']) }}
{% endmacro %}

{% macro marginal_covariate_names() %}
    {{ return(['age', 'sex'] + marginal_comorbidity_groups()) }}
{% endmacro %}

{# A query with a row per population, and a flag `uses_<name>` for each covariate. #}
{% macro marginal_covariate_flags(covariates) -%}
    select
        population
        {%- for name in marginal_covariate_names() %},
        bool_or(covariate = '{{ name }}' and is_used) as uses_{{ name }}
        {%- endfor %}
    from {{ covariates }}
    group by population
{%- endmacro %}

{# An ordering of people that the seed decides. Draws with different names are unrelated. #}
{% macro marginal_random_order(draw, patient_id) -%}
    md5(concat('{{ var("random_seed") }}:{{ draw }}:', {{ patient_id }})), {{ patient_id }}
{%- endmacro %}
