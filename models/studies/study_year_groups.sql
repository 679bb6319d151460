-- One row per study and group of calendar years: analysis.year_groups, beside the studies' tables.

{{ config(alias='year_groups') }}

select
    study,
    first_year,
    last_year,
    year_group,
    chosen_by
from {{ ref('year_groups') }}
