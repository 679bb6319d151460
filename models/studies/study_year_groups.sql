-- One row per study and group of calendar years: analysis.year_groups, beside the studies' tables.

{{ config(alias='year_groups') }}

select * from {{ ref('year_groups') }}
