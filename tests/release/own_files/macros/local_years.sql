{% macro local_years(days) %}{{ days }} / 365.25{% endmacro %}
