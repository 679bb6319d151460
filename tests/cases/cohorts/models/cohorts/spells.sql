with included as (select * from {{ ref('screened') }} where excluded_by is null)

{{ eskd.follow('included', ends_at=['transplant', 'recovered', 'lost']) }}
