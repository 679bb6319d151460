-- One row per value: what Spark and DuckDB both accept, and by default answer differently.

select
    number,
    'O''Brien \n \ ${x} -- / concat(' as written,
    concat('a', number, 'b') as joined,
    1.0 / 3 as third,
    row_number() over (order by number) as place
from (values (2), (null), (1)) as given (number)
