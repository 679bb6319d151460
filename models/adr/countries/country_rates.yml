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
          unit: per million population
          requires: [country_counts]
          labels: [country_name, year, measure, age_group]
          layout: {whole_years: true}
          counts: [number]
          guards: [out_of]
          estimates: [per_million, percentage]
          order_by: [country_name, year, position, age_group]
          sums_over: [age_group]
          rests_on: {number: [per_million]}
          footnote: Rates are crude, and counts are as each country gave them.
          items:
            - item: Figure 10.1
              title: Incidence by country
              position: 100
              cohort: Patients who began treatment in the year. Each country's latest year.
              slice: measure = 'new_patients' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.2
              title: Trends in incidence
              position: 200
              slice: measure = 'new_patients' and age_group = 'all' and per_million is not null
              layout: {chart: trend, x: year, y: per_million, panel: country_name, across: year, show: per_million}
            - item: Figure 10.3
              title: Incidence by age group
              position: 300
              cohort: Patients who began treatment in the year. Each country's latest year with age groups.
              unit: per million population of that age
              slice: measure = 'new_patients' and age_group <> 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], panel: age_group, scales: free, across: age_group, show: per_million}
            - item: Figure 10.4
              title: New patients with diabetes as the primary cause
              position: 400
              cohort: New patients whose primary cause was diabetes. Each country's latest year.
              unit: "% of new patients"
              slice: measure = 'new_with_diabetes' and age_group = 'all' and is_latest_year and percentage is not null
              layout: {chart: bars, x: percentage, rows: [country_name, year], panel: measure, show: [number, percentage]}
            - item: Figure 10.5
              title: Incidence due to diabetes, by age group
              position: 500
              cohort: New patients whose primary cause was diabetes. Each country's latest year with age groups.
              unit: per million population of that age
              slice: measure = 'new_with_diabetes' and age_group <> 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], panel: age_group, scales: free, across: age_group, show: per_million}
            - item: Figure 10.6
              title: Prevalence by country
              position: 600
              cohort: Patients on dialysis or with a working graft on 31 December. Each country's latest year.
              slice: measure = 'prevalent_patients' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.7
              title: Trends in prevalence
              position: 700
              cohort: Patients on dialysis or with a working graft on 31 December.
              slice: measure = 'prevalent_patients' and age_group = 'all' and per_million is not null
              layout: {chart: trend, x: year, y: per_million, panel: country_name, across: year, show: per_million}
            - item: Figure 10.8
              title: Prevalence by age group
              position: 800
              cohort: Patients on dialysis or with a working graft on 31 December. Each country's latest year with age groups.
              unit: per million population of that age
              slice: measure = 'prevalent_patients' and age_group <> 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], panel: age_group, scales: free, across: age_group, show: per_million}
            - item: Figure 10.9
              title: Prevalence of dialysis
              position: 900
              cohort: Patients on dialysis on 31 December. Each country's latest year.
              slice: measure = 'dialysis' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.10
              title: Kinds of dialysis
              position: 1000
              cohort: Patients on dialysis on 31 December. Haemodialysis includes that at home. Each country's latest year.
              unit: "% of dialysis patients"
              slice: measure in ('hemodialysis', 'peritoneal', 'home_hemodialysis') and age_group = 'all' and is_latest_year and percentage is not null
              layout: {chart: bars, x: percentage, rows: [country_name, year], panel: measure, show: [number, percentage], across: measure, join: true}
            - item: Figure 10.11
              title: Transplant rates
              position: 1100
              cohort: Kidney transplants done in the year. All three kinds of donor must be given. Each country's latest year.
              slice: measure = 'transplants' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Figure 10.12
              title: Transplants by kind of donor
              position: 1200
              cohort: Kidney transplants done in the year. Each country's latest year.
              unit: "% of transplants"
              slice: measure in ('deceased_donor_transplants', 'living_donor_transplants', 'other_donor_transplants') and age_group = 'all' and is_latest_year and percentage is not null
              layout: {chart: bars, x: percentage, rows: [country_name, year], panel: measure, show: [number, percentage], across: measure, join: true}
            - item: Figure 10.13
              title: Prevalence of working grafts
              position: 1300
              cohort: Patients with a working graft on 31 December. Each country's latest year.
              slice: measure = 'functioning_grafts' and age_group = 'all' and is_latest_year and per_million is not null
              layout: {chart: intervals, x: per_million, rows: [country_name, year], show: [number, per_million]}
            - item: Table 10.1
              title: General population
              position: 2100
              cohort: The people of each country or region, as its form gives them.
              unit: people
              slice: measure = 'population' and age_group = 'all'
              layout: {across: year, show: number}
            - item: Table 10.2
              title: New patients
              position: 2200
              unit: number and rate per million population
              slice: measure = 'new_patients' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.3
              title: New patients with diabetes
              position: 2300
              cohort: New patients whose primary cause was diabetes.
              unit: number and rate per million population
              slice: measure = 'new_with_diabetes' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.4
              title: Prevalent patients
              position: 2400
              cohort: Patients on dialysis or with a working graft on 31 December.
              unit: number and rate per million population
              slice: measure = 'prevalent_patients' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.5
              title: Patients with a working graft
              position: 2500
              cohort: Patients with a working graft on 31 December.
              unit: number and rate per million population
              slice: measure = 'functioning_grafts' and age_group = 'all'
              layout: {across: year, show: [number, per_million], join: true}
            - item: Table 10.6
              title: Transplants by kind of donor
              position: 2600
              cohort: Kidney transplants done in the year.
              unit: number and rate per million population
              slice: measure in ('transplants', 'deceased_donor_transplants', 'living_donor_transplants', 'other_donor_transplants') and age_group = 'all'
              layout: {across: measure, show: [number, per_million], join: true}
            - item: Table 10.7
              title: Dialysis patients by kind of dialysis
              position: 2700
              cohort: Patients on dialysis on 31 December. Haemodialysis includes that at home.
              unit: number and rate per million population
              slice: measure in ('dialysis', 'hemodialysis', 'peritoneal', 'home_hemodialysis') and age_group = 'all'
              layout: {across: measure, show: [number, per_million], join: true}
            - item: Table 10.8
              title: Every measure by age group
              position: 2800
              cohort: All that the forms give by age group, in every year.
              unit: number and rate per million population of that age
              slice: age_group <> 'all'
              layout: {across: age_group, show: [number, per_million], join: true}
