{{ eskd.baseline_table(ref('origins'), by='sex', columns=['score', 'is_old']) }}
