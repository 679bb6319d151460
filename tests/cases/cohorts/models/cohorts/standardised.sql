with weights as (
    select * from (values ('0-14', 0), ('15-24', 0), ('25-44', 2), ('45-64', 3), ('65+', 5)) as given (age_group, weight)
)

{{ eskd.rates_by(ref('spells'), by=['sex'], standard='weights') }}
