models:
  - name: country_rates
    description: One row per country, year, age group and measure, with its rate per million.
    data_tests:
      - key: {arguments: {columns: [country_name, year, age_group, measure]}}
    columns:
      - {name: country_name, description: "{{ doc('form_country_name') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_group, description: "{{ doc('form_age_group') }}"}
      - {name: measure, description: "{{ doc('form_measure') }}"}
      - {name: number, description: "{{ doc('form_number') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: origin, description: "{{ doc('form_origin') }}"}
      - {name: population, description: "The population of that year and age group, if given."}
      - {name: share_of, description: "The measure of which this is a part, if any."}
      - {name: out_of, description: "That measure's count, if given."}
      - {name: per_million, description: "The count per million of the population."}
      - {name: percentage, description: "The count as a share of `out_of`."}
      - {name: is_latest_year, description: "Whether it is the country's last year with this measure. Totals and age groups each have their own."}
    config:
      meta:
        report:
          page: adr_chapter_10
          cohort: Patients who began treatment in the year.
          unit: number, and rate per million people
          requires: [country_counts]
          labels: [country_name, year, measure, age_group]
          layout: {whole_years: true}
          counts: [number]
          guards: [out_of]
          estimates: [per_million, percentage]
          order_by: [country_name, year, position, age_group]
          sums_over: [age_group]
          rests_on: {number: [per_million]}
          footnote: The counts and populations are those that each country or region reported.
          wording:
            new_with_diabetes: New patients with diabetes
            deceased_donor_transplants: Transplants from a deceased donor
            living_donor_transplants: Transplants from a living donor
            other_donor_transplants: Transplants from other or unknown donors
          items:
            - item: Figure 10.1
              title: Incidence of treated kidney failure, by country
              position: 100
              cohort: Patients who began treatment in the year. Each country is shown for its latest year.
              unit: new patients per million people a year
              slice: measure = 'new_patients' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.2
              title: Trends in incidence, by country
              position: 200
              unit: new patients per million people a year
              slice: measure = 'new_patients' and age_group = 'all' and per_million is not null
              layout: {chart: trend, x: year, y: per_million, panel: country_name, across: year, show: per_million}
            - item: Figure 10.3
              title: Incidence, by country and age group
              position: 300
              cohort: Patients who began treatment in the year. Each country is shown for the latest year in which it reported age groups.
              unit: new patients per million people of that age a year
              slice: measure = 'new_patients' and age_group <> 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], panel: age_group, scales: free, across: age_group, show: per_million}
            - item: Figure 10.4
              title: New patients with diabetes as the primary cause, by country
              position: 400
              cohort: Patients who began treatment in the year. Each country is shown for its latest year.
              unit: "% of new patients with diabetes as the primary cause"
              slice: measure = 'new_with_diabetes' and age_group = 'all' and is_latest_year and percentage is not null
              layout: {chart: bars, x: percentage, rows: [country_name, year], panel: measure, show: [number, percentage]}
            - item: Figure 10.5
              title: Incidence due to diabetes, by country and age group
              position: 500
              cohort: New patients whose primary cause was diabetes. Each country is shown for the latest year in which it reported age groups.
              unit: new patients per million people of that age a year
              slice: measure = 'new_with_diabetes' and age_group <> 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], panel: age_group, scales: free, across: age_group, show: per_million}
            - item: Figure 10.6
              title: Prevalence of treated kidney failure, by country
              position: 600
              cohort: Patients on dialysis or with a functioning graft on 31 December. Each country is shown for its latest year.
              unit: patients per million people
              slice: measure = 'prevalent_patients' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.7
              title: Trends in prevalence, by country
              position: 700
              cohort: Patients on dialysis or with a functioning graft on 31 December.
              unit: patients per million people
              slice: measure = 'prevalent_patients' and age_group = 'all' and per_million is not null
              layout: {chart: trend, x: year, y: per_million, panel: country_name, across: year, show: per_million}
            - item: Figure 10.8
              title: Prevalence, by country and age group
              position: 800
              cohort: Patients on dialysis or with a functioning graft on 31 December. Each country is shown for the latest year in which it reported age groups.
              unit: patients per million people of that age
              slice: measure = 'prevalent_patients' and age_group <> 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], panel: age_group, scales: free, across: age_group, show: per_million}
            - item: Figure 10.9
              title: Prevalence of dialysis, by country
              position: 900
              cohort: Patients on dialysis on 31 December. Each country is shown for its latest year.
              unit: patients per million people
              slice: measure = 'dialysis' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.10
              title: Dialysis modality, by country
              position: 1000
              cohort: Patients on dialysis on 31 December. Haemodialysis includes home haemodialysis. Each country is shown for its latest year.
              unit: "% of dialysis patients"
              slice: measure in ('hemodialysis', 'peritoneal', 'home_hemodialysis') and age_group = 'all' and is_latest_year and percentage is not null
              layout: {chart: bars, x: percentage, rows: [country_name, year], panel: measure, show: [number, percentage], across: measure, join: true}
            - item: Figure 10.11
              title: Transplant rates, by country
              position: 1100
              cohort: Kidney transplants done in the year. A country is included only if it reported deceased, living and other donors. Each country is shown for its latest year.
              unit: transplants per million people a year
              slice: measure = 'transplants' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.12
              title: Transplants, by country and type of donor
              position: 1200
              cohort: Kidney transplants done in the year. Each country is shown for its latest year.
              unit: "% of transplants"
              slice: measure in ('deceased_donor_transplants', 'living_donor_transplants', 'other_donor_transplants') and age_group = 'all' and is_latest_year and percentage is not null
              layout: {chart: bars, x: percentage, rows: [country_name, year], panel: measure, show: [number, percentage], across: measure, join: true}
            - item: Figure 10.13
              title: Prevalence of functioning grafts, by country
              position: 1300
              cohort: Patients with a functioning graft on 31 December. Each country is shown for its latest year.
              unit: patients per million people
              slice: measure = 'functioning_grafts' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Table 10.1
              title: General population
              position: 2100
              cohort: The people of each country or region.
              unit: people
              slice: measure = 'population' and age_group = 'all'
              layout: {across: year, show: number}
            - item: Table 10.2
              title: New patients
              position: 2200
              slice: measure = 'new_patients' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.3
              title: New patients with diabetes as the primary cause
              position: 2300
              slice: measure = 'new_with_diabetes' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.4
              title: Prevalent patients
              position: 2400
              cohort: Patients on dialysis or with a functioning graft on 31 December.
              slice: measure = 'prevalent_patients' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.5
              title: Patients with a functioning graft
              position: 2500
              cohort: Patients with a functioning graft on 31 December.
              slice: measure = 'functioning_grafts' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.6
              title: Transplants, by type of donor
              position: 2600
              cohort: Kidney transplants done in the year.
              slice: measure in ('transplants', 'deceased_donor_transplants', 'living_donor_transplants', 'other_donor_transplants') and age_group = 'all'
              layout: {across: measure, show: [number, per_million], join: true}
            - item: Table 10.7
              title: Dialysis patients, by modality
              position: 2700
              cohort: Patients on dialysis on 31 December. Haemodialysis includes home haemodialysis.
              slice: measure in ('dialysis', 'hemodialysis', 'peritoneal', 'home_hemodialysis') and age_group = 'all'
              layout: {across: measure, show: [number, per_million], join: true}
            - item: Table 10.8
              title: All measures, by age group
              position: 2800
              cohort: Every count that a country reported by age group.
              unit: number, and rate per million people of that age
              slice: age_group <> 'all'
              layout: {across: age_group, show: [number, per_million], join: true}
