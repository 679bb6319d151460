-- One row per kind of donor, year of first service and level: the share listed or transplanted by
-- day 365, by Kaplan-Meier.
--
-- USRDS 2014, Table E.5 and Objective CKD-12. Someone already listed, or who starts with a graft,
-- has the event on day 1. Death, loss to follow-up and recovery censor. The tables for deceased
-- donors leave out those whose first graft is from a living donor and in that year, and censor at a
-- graft from an unknown one. The report year's patients have not been followed for a year.

with spells as (
    {{ follow_up_to_listing() }}
),

levels as (
    {{ transplant_levels('spells') }}
)

{{ eskd.percentage_with_event(
    'levels', ['donors', 'year', 'characteristic', 'level', 'position'], [365]
) }}
