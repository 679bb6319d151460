-- One row per way in which the files can disagree or fall short, with how often they do.

with starts as (
    select usrds_id, min(begdate) as begdate
    from rxhist
    where rxdetail <> 'death'
    group by usrds_id
)

select
    count(*),
    'Patients with no period in RXHIST, whose history comes from MEDEVID and TX if at all'
from patients anti join starts using (usrds_id)
union all
select count(*), 'Patients whose RXHIST does not begin on FIRST_SE (RXHIST is used)'
from patients inner join starts using (usrds_id)
where first_se <> begdate
union all
select count(distinct usrds_id), 'Patients whose DEATH.DOD is not PATIENTS.DIED (DIED is used)'
from patients inner join death using (usrds_id)
where died <> dod
union all
select count(*), 'Patients with no PATIENTS.DIED, whose death is taken from DEATH or RXHIST'
from patients
where died is null and usrds_id in (
    select usrds_id from death where dod is not null
    union all
    select usrds_id from rxhist where rxdetail = 'death' or (death = 'yes' and enddate is not null)
)
union all
select
    count(distinct tx.usrds_id),
    'Patients with a TX.TDATE on which no transplant period begins (RXHIST is used)'
from tx
anti join rxhist on tx.usrds_id = rxhist.usrds_id and tdate = begdate and rxdetail = 'transplant'
union all
select
    count(*),
    'Re-entitlement forms with no MEFDATE and no date of a return to dialysis, which are left out'
from form_dates
where is_later and form_date is null
union all
select count(*), 'Listings made in error, which are left out of the waiting list'
from (from waitlist_ki union all from waitlist_kp)
where remcode = 'listed_in_error'
union all
select count(distinct usrds_id), 'Patients in a WAITLIST file but not in its WAITSEQ (WAITSEQ is used)'
from (
    from waitlist_ki anti join waitseq_ki using (usrds_id) where exists (from waitseq_ki)
    union all
    from waitlist_kp anti join waitseq_kp using (usrds_id) where exists (from waitseq_kp)
)
where remcode is distinct from 'listed_in_error'
union all
select
    count(*) filter (race = 'native_american'),
    'The race codes may be those of another release: check `release` and `race_codes` in '
    || 'eskd.yml. Patients read as Native American, who outnumber those read as White'
from patients
having count(*) filter (race = 'native_american') > count(*) filter (race = 'white')
union all
select count(*), 'Lines and codes whose claim is in no file of claims, which are left out'
from details
anti join bills using (saf, usrds_id, clm_from, seq_keyc)
union all
select count(*), 'Stays in a HOSP file that repeat an inpatient claim, which are counted once'
from stays
where is_repeat
union all
select count(*), 'Stays that are only in a HOSP file, which have no payment'
from stays
where not is_repeat
union all
select count(*), 'Stays coded in ICD-8, whose codes are not read'
from stays
where medcode = 'icd8'
union all
select
    count(*),
    'Inpatient claims with no principal diagnosis, and so no cause of admission (the HOSP files '
    || 'can give one)'
from bills
anti join (from stays where diagnoses[1] is not null) as diagnosed using (claim_id)
where claim_type = 'inpatient' and pdgns_cd is null
union all
select
    count(*),
    'Inpatient claims whose hospital has no single CCN in xref_prv, so that a stay for '
    || 'rehabilitation among them counts as an admission'
from (
    select provusrd from bills where claim_type = 'inpatient'
    union all
    select provusrd from stays where not is_repeat
) as hospitals
anti join ccns using (provusrd)
