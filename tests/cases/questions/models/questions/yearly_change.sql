{{ eskd.annual_percent_change(ref('yearly_rates')) }}
