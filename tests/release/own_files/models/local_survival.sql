{{ eskd.kaplan_meier_at(ref('local_cohort'), [365]) }}
