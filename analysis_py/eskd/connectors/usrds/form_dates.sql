-- One row per row of MEDEVID: the day that the form describes, and whether it is of a transplant.
--
-- TDATE is the most recent transplant, however old, and a later form may repeat the first DIALDAT.
-- So neither dates a later form, whose conditions and laboratory values are not those of the start.
-- Dates up to 90 days apart are taken to be of one episode.

with forms as (
    select
        medevid.source_file,
        medevid.source_row,
        dialdat,
        tdate,
        mefdate,
        first_se,
        greatest(dialdat, dialrdat) as latest_dialysis_date,
        least(first_se, min(least(dialdat, tdate)) over patient) as onset_date,
        coalesce(
            type2728 = 'reentitlement'
            or (type2728 = 'supplemental' and mefdate > min(mefdate) over patient)
            -- Forms before 2005 have no type.
            or mefdate > min(mefdate) over patient + 90,
            false
        ) as is_later
    from medevid
    left join patients on medevid.usrds_id = patients.usrds_id
    window patient as (partition by medevid.usrds_id)
),

classified as (
    select
        *,
        case
            -- The form was signed soon after the transplant, and reports no dialysis since.
            when is_later
                then tdate >= mefdate - 90 and tdate = greatest(tdate, latest_dialysis_date)
            -- The transplant came first, and any dialysis followed at once.
            else tdate = least(dialdat, tdate) and coalesce(dialdat, tdate) <= tdate + 90
        end as is_transplant
    from forms
)

select
    source_file,
    source_row,
    is_later,
    is_transplant,
    case
        when is_transplant then tdate
        when not is_later then coalesce(dialdat, first_se)
        when mefdate is not null then mefdate
        -- An unsigned later form can be dated only by a return to dialysis.
        when latest_dialysis_date > greatest(onset_date, tdate) then latest_dialysis_date
    end as form_date
from classified
