-- One row per death notification or listing that the USRDS could not link to a patient.

select source, source_file, source_row, 'USRDS_ID', '', 'is blank, so the row is of no known patient'
from (
    select 'death' as source, source_file, source_row, usrds_id from death
    union all
    select 'waitlist_ki', source_file, source_row, usrds_id from waitlist_ki
    union all
    select 'waitlist_kp', source_file, source_row, usrds_id from waitlist_kp
)
-- SAS and R write a missing number in these ways.
where usrds_id is null or usrds_id in ('.', 'NA')
