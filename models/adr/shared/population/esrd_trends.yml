models:
  - name: esrd_trends
    description: One row per measure, year, area and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [measure, year, area, characteristic, level]}}
    columns:
      - {name: measure, description: "{{ doc('esrd_measure') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: is_pooled, description: "{{ doc('esrd_is_pooled') }}"}
      - {name: is_last_year, description: "Whether it is the measure's last year."}
      - {name: area, description: "{{ doc('esrd_area') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "How many there are."}
      - {name: patients_in_any_area, description: "Those of this level wherever they live. The report does not show it."}
      - {name: percentage, description: "Their share of the area's patients."}
      - {name: population, description: "The people in the general population."}
      - {name: per_million, description: "The crude rate."}
      - {name: per_million_lower, description: "Its exact Poisson 95% lower limit."}
      - {name: per_million_upper, description: "Its exact Poisson 95% upper limit."}
      - {name: adjusted_for, description: "{{ doc('esrd_adjusted_for') }}"}
      - {name: left_out, description: "Those who fit no category of the adjustment."}
      - {name: adjusted_per_million, description: "The rate in the standard population: by a Poisson model for states, and otherwise direct."}
      - {name: adjusted_std_error, description: "Its standard error."}
      - {name: adjusted_lower, description: "Its log-normal 95% lower limit."}
      - {name: adjusted_upper, description: "Its log-normal 95% upper limit."}
    config:
      meta:
        report:
          page: adr_chapter_1
          cohort: >-
            New patients who live in the registry's main area
            {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
          unit: patients
          requires: [population]
          labels: [measure, area, characteristic, level, year]
          notes: [adjusted_for]
          counts: [patients]
          estimates: [percentage, per_million, per_million_lower, per_million_upper, adjusted_per_million, adjusted_lower, adjusted_upper]
          order_by: [measure, area, position, level, year]
          sums_over: [level, area, year]
          layout: {pool: bands, averaged: adjusted_per_million, omit: adjusted_for}
          wording:
            incident: New patients
            prevalent: On treatment on 31 December
            period_prevalent: Treated at any time in the year
            state: State or region
          items:
            - item: Figure 1.3
              title: Adjusted incidence, by state or region
              uses_report_standard: true
              position: 300
              cohort: &new_by_state >-
                New patients who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Rates are adjusted by a Poisson model, to the general population of the reference year
                {{- ' or to the standard that the title names' if var('report_standard', none) else '' }}.
                Their confidence intervals are log-normal, and those of crude rates are exact Poisson intervals.
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'state' and is_last_year
              requires: [population, state_population, states]
              layout: {chart: map, colour: adjusted_per_million, rows: level, show: [patients, per_million, adjusted_per_million]}
            - item: Figure 1.4
              title: New patients, by age
              position: 400
              cohort: &new_by_age >-
                New patients who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is at first service.
              slice: measure = 'incident' and area = 'main_area' and characteristic = 'age_group'
              requires: [age]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients, pool: years}
            - item: Figure 1.4 rates
              title: Adjusted incidence, by age
              position: 401
              cohort: &new_rates_by_age >-
                New patients who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is at first service.
                Adjusted rates are directly standardised to the general population of the reference year.
                Their confidence intervals are log-normal.
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'age_group'
              requires: [population, age]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million, pool: years}
            - item: Figure 1.5
              title: New patients, by race
              position: 500
              slice: measure = 'incident' and area = 'main_area' and characteristic = 'race'
              requires: [race]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients, pool: years}
            - item: Figure 1.5 rates
              title: Adjusted incidence, by race
              uses_report_standard: true
              position: 501
              cohort: &new_rates >-
                New patients who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Adjusted rates are directly standardised to the general population of the reference year
                {{- ', or if adjusted for age, to the standard that the title names' if var('report_standard', none) else '' }}.
                Their confidence intervals are log-normal.
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'race'
              requires: [population, race_population, race]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million, pool: years}
            - item: Figure 1.6
              title: New patients, by ethnicity
              position: 600
              slice: measure = 'incident' and area = 'main_area' and characteristic = 'ethnicity'
              requires: [ethnicity]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients, pool: years}
            - item: Figure 1.6 rates
              title: Adjusted incidence, by ethnicity
              uses_report_standard: true
              position: 601
              cohort: *new_rates
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'ethnicity'
              requires: [population, ethnicity_population, ethnicity]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million, pool: years}
            - item: Figure 1.7
              title: New patients, by primary cause
              position: 700
              slice: measure = 'incident' and area = 'main_area' and characteristic = 'cause'
              requires: [primary_cause]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients, pool: years}
            - item: Figure 1.7 rates
              title: Adjusted incidence, by primary cause
              uses_report_standard: true
              position: 701
              cohort: *new_rates
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'cause'
              requires: [population, primary_cause]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million, pool: years}
            - item: Figure 1.11
              title: Adjusted prevalence, by state or region
              uses_report_standard: true
              position: 1100
              cohort: &prevalent_by_state >-
                Patients on treatment on 31 December who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Rates are adjusted by a Poisson model, to the general population of the reference year
                {{- ' or to the standard that the title names' if var('report_standard', none) else '' }}.
                Their confidence intervals are log-normal, and those of crude rates are exact Poisson intervals.
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'state' and is_last_year
              requires: [population, state_population, states, deaths]
              layout: {chart: map, colour: adjusted_per_million, rows: level, show: [patients, per_million, adjusted_per_million]}
            - item: Figure 1.12
              title: Prevalent patients, by age
              position: 1200
              cohort: &prevalent_by_age >-
                Patients on treatment on 31 December who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is on that day.
              slice: measure = 'prevalent' and area = 'main_area' and characteristic = 'age_group'
              requires: [age, deaths]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients}
            - item: Figure 1.12 rates
              title: Adjusted prevalence, by age
              position: 1201
              cohort: &prevalent_rates_by_age >-
                Patients on treatment on 31 December who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is on that day.
                Adjusted rates are directly standardised to the general population of the reference year.
                Their confidence intervals are log-normal.
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'age_group'
              requires: [population, age, deaths]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million}
            - item: Figure 1.13
              title: Prevalent patients, by race
              position: 1300
              cohort: &prevalent >-
                Patients on treatment on 31 December who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
              slice: measure = 'prevalent' and area = 'main_area' and characteristic = 'race'
              requires: [race, deaths]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients}
            - item: Figure 1.13 rates
              title: Adjusted prevalence, by race
              uses_report_standard: true
              position: 1301
              cohort: &prevalent_rates >-
                Patients on treatment on 31 December who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Adjusted rates are directly standardised to the general population of the reference year
                {{- ', or if adjusted for age, to the standard that the title names' if var('report_standard', none) else '' }}.
                Their confidence intervals are log-normal.
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'race'
              requires: [population, race_population, race, deaths]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million}
            - item: Figure 1.14
              title: Prevalent patients, by ethnicity
              position: 1400
              cohort: *prevalent
              slice: measure = 'prevalent' and area = 'main_area' and characteristic = 'ethnicity'
              requires: [ethnicity, deaths]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients}
            - item: Figure 1.14 rates
              title: Adjusted prevalence, by ethnicity
              uses_report_standard: true
              position: 1401
              cohort: *prevalent_rates
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'ethnicity'
              requires: [population, ethnicity_population, ethnicity, deaths]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million}
            - item: Figure 1.15
              title: Prevalent patients, by primary cause
              position: 1500
              cohort: *prevalent
              slice: measure = 'prevalent' and area = 'main_area' and characteristic = 'cause'
              requires: [primary_cause, deaths]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients}
            - item: Figure 1.15 rates
              title: Adjusted prevalence, by primary cause
              uses_report_standard: true
              position: 1501
              cohort: *prevalent_rates
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'cause'
              requires: [population, primary_cause, deaths]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million}
            - item: Figure 1.17
              title: New patients on home dialysis, by modality
              position: 1700
              cohort: New patients, wherever they live. CAPD is continuous ambulatory, and CCPD continuous cycling, peritoneal dialysis.
              slice: measure = 'incident' and area = 'all' and characteristic = 'modality' and level in ('home_hd', 'capd', 'ccpd', 'other_pd')
              requires: [dialysis]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients, pool: years}
            - item: Figure 1.18
              title: Prevalent patients on home dialysis, by modality
              position: 1800
              cohort: Patients on treatment on 31 December, wherever they live. CAPD is continuous ambulatory, and CCPD continuous cycling, peritoneal dialysis.
              slice: measure = 'prevalent' and area = 'all' and characteristic = 'modality' and level in ('home_hd', 'capd', 'ccpd', 'other_pd')
              requires: [dialysis, deaths]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients}
            - item: CKD-8
              title: Adjusted incidence of kidney failure
              uses_report_standard: true
              page: adr_chapter_2
              position: 500
              cohort: *new_rates
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic in ('all', 'age_group', 'sex', 'race', 'ethnicity')
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, panel: characteristic, across: year, show: adjusted_per_million, pool: years}
            - item: Figure 7.1 incidence
              title: Adjusted incidence in children, by age
              page: adr_chapter_7
              position: 101
              cohort: *new_rates_by_age
              unit: new patients per million children a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'child_age_group'
              requires: [population, age]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million, pool: years}
            - item: Figure 7.1 prevalence
              title: Adjusted prevalence in children, by age
              page: adr_chapter_7
              position: 102
              cohort: *prevalent_rates_by_age
              unit: patients per million children
              slice: measure = 'prevalent' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'child_age_group'
              requires: [population, age, deaths]
              layout: {chart: trend, x: year, y: adjusted_per_million, series: level, across: level, show: adjusted_per_million}
            - item: Figure 7.2.a incidence
              title: Adjusted incidence at ages 0 to 19
              page: adr_chapter_7
              position: 201
              cohort: *new_rates_by_age
              unit: new patients per million children a year
              slice: measure = 'incident' and area = 'main_area' and adjusted_per_million is not null and characteristic = 'age_group' and level = '0-19'
              requires: [population, age]
              layout: {chart: trend, x: year, y: adjusted_per_million, show: [patients, adjusted_per_million], pool: years}
            - item: Figure i.2
              title: Prevalent patients, by modality
              page: adr_introduction
              position: 200
              cohort: Patients on treatment on 31 December, wherever they live. CAPD is continuous ambulatory, and CCPD continuous cycling, peritoneal dialysis.
              slice: measure = 'prevalent' and area = 'all' and characteristic in ('all', 'modality')
              requires: [deaths]
              layout: {chart: trend, x: year, y: patients, series: level, across: level, show: patients}
            - item: Table A.1
              title: New patients, by year, area and characteristic
              page: adr_section_a
              position: 100
              cohort: New patients, wherever they live. Only those of the main area are divided by characteristic. Age is at first service.
              slice: measure = 'incident' and characteristic in ('all', 'age_group', 'sex', 'race', 'ethnicity', 'cause')
              requires: []
              layout: {across: year, show: patients, pool: years}
            - item: Table A.2
              title: Incidence, overall and by sex
              uses_report_standard: true
              page: adr_section_a
              position: 200
              cohort: &new_tables >-
                New patients who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is at first service.
                Adjusted rates are directly standardised to the general population of the reference year
                {{- ', or if adjusted for age, to the standard that the title names' if var('report_standard', none) else '' }}.
                Their confidence intervals are log-normal, and those of crude rates are exact Poisson intervals.
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and per_million is not null and characteristic in ('all', 'sex')
              layout: {across: level, show: [per_million, adjusted_per_million], pool: years}
            - item: Table A.2(2)
              title: Incidence, by age and by race
              uses_report_standard: true
              page: adr_section_a
              position: 202
              cohort: *new_tables
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and per_million is not null and characteristic in ('age_group', 'race')
              layout: {across: level, show: [per_million, adjusted_per_million], pool: years}
            - item: Table A.2(3)
              title: Incidence, by ethnicity and by primary cause
              uses_report_standard: true
              page: adr_section_a
              position: 203
              cohort: *new_tables
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and per_million is not null and characteristic in ('ethnicity', 'cause')
              layout: {across: level, show: [per_million, adjusted_per_million], pool: years}
            - item: Table A.3
              title: New patients under 20, by age
              page: adr_section_a
              position: 300
              cohort: *new_by_age
              slice: measure = 'incident' and characteristic = 'child_age_group'
              requires: [age]
              layout: {across: level, show: patients, pool: years}
            - item: Table A.8
              title: New patients, by state or region
              page: adr_section_a
              position: 800
              cohort: New patients, wherever they live.
              slice: measure = 'incident' and characteristic = 'state'
              requires: [states]
              layout: {across: year, show: patients, pool: years}
            - item: Table A.9
              title: Incidence, by state or region
              uses_report_standard: true
              page: adr_section_a
              position: 900
              cohort: *new_by_state
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and per_million is not null and characteristic = 'state'
              requires: [population, state_population, states]
              layout: {across: year, show: [per_million, adjusted_per_million], pool: years}
            - item: Table A.10
              title: New patients, by ESRD network
              page: adr_section_a
              position: 1000
              cohort: New patients, wherever they live.
              slice: measure = 'incident' and characteristic = 'network'
              requires: [networks]
              layout: {across: year, show: patients, pool: years}
            - item: Table A.11
              title: Incidence, by ESRD network
              uses_report_standard: true
              page: adr_section_a
              position: 1100
              cohort: *new_tables
              unit: new patients per million people a year
              slice: measure = 'incident' and area = 'main_area' and per_million is not null and characteristic = 'rated_network'
              requires: [population, state_population, networks]
              layout: {across: year, show: [per_million, adjusted_per_million], pool: years}
            - item: Table B.1
              title: Prevalent patients, by year, area and characteristic
              page: adr_section_b
              position: 100
              cohort: Patients on treatment on 31 December, wherever they live. Only those of the main area are divided by characteristic. Age is on that day. Those who were treated at any time in the year, and those who were lost to follow-up or had recovered on 31 December, are counted apart.
              slice: measure <> 'incident' and characteristic in ('all', 'age_group', 'sex', 'race', 'ethnicity', 'cause')
              requires: [deaths]
              layout: {across: year, show: patients, first_block: prevalent}
            - item: Table B.2
              title: Prevalence, overall and by sex
              uses_report_standard: true
              page: adr_section_b
              position: 200
              cohort: &prevalent_tables >-
                Patients on treatment on 31 December who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is on that day.
                Adjusted rates are directly standardised to the general population of the reference year
                {{- ', or if adjusted for age, to the standard that the title names' if var('report_standard', none) else '' }}.
                Their confidence intervals are log-normal, and those of crude rates are exact Poisson intervals.
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and per_million is not null and characteristic in ('all', 'sex')
              requires: [population, deaths]
              layout: {across: level, show: [per_million, adjusted_per_million]}
            - item: Table B.2(2)
              title: Prevalence, by age and by race
              uses_report_standard: true
              page: adr_section_b
              position: 202
              cohort: *prevalent_tables
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and per_million is not null and characteristic in ('age_group', 'race')
              requires: [population, deaths]
              layout: {across: level, show: [per_million, adjusted_per_million]}
            - item: Table B.2(3)
              title: Prevalence, by ethnicity and by primary cause
              uses_report_standard: true
              page: adr_section_b
              position: 203
              cohort: *prevalent_tables
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and per_million is not null and characteristic in ('ethnicity', 'cause')
              requires: [population, deaths]
              layout: {across: level, show: [per_million, adjusted_per_million]}
            - item: Table B.3
              title: Prevalent patients under 20, by age
              page: adr_section_b
              position: 300
              cohort: *prevalent_by_age
              slice: measure = 'prevalent' and characteristic = 'child_age_group'
              requires: [age, deaths]
              layout: {across: level, show: patients}
            - item: Table B.8
              title: Prevalent patients, by state or region
              page: adr_section_b
              position: 800
              cohort: Patients on treatment on 31 December, wherever they live.
              slice: measure = 'prevalent' and characteristic = 'state'
              requires: [states, deaths]
              layout: {across: year, show: patients}
            - item: Table B.9
              title: Prevalence, by state or region
              uses_report_standard: true
              page: adr_section_b
              position: 900
              cohort: *prevalent_by_state
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and per_million is not null and characteristic = 'state'
              requires: [population, state_population, states, deaths]
              layout: {across: year, show: [per_million, adjusted_per_million]}
            - item: Table B.10
              title: Prevalent patients, by ESRD network
              page: adr_section_b
              position: 1000
              cohort: Patients on treatment on 31 December, wherever they live.
              slice: measure = 'prevalent' and characteristic = 'network'
              requires: [networks, deaths]
              layout: {across: year, show: patients}
            - item: Table B.11
              title: Prevalence, by ESRD network
              uses_report_standard: true
              page: adr_section_b
              position: 1100
              cohort: *prevalent_tables
              unit: patients per million people
              slice: measure = 'prevalent' and area = 'main_area' and per_million is not null and characteristic = 'rated_network'
              requires: [population, state_population, networks, deaths]
              layout: {across: year, show: [per_million, adjusted_per_million]}
            - item: Table D.1
              title: New patients, by year and modality
              page: adr_section_d
              position: 100
              cohort: New patients, wherever they live.
              unit: patients, and % of their year
              slice: measure = 'incident' and area = 'all' and characteristic in ('all', 'modality')
              requires: []
              layout: {across: level, show: [patients, percentage], join: true, pool: years}
            - item: Table D.2
              title: Prevalent patients, by year and modality
              page: adr_section_d
              position: 200
              cohort: Patients on treatment on 31 December, wherever they live.
              unit: patients, and % of their year
              slice: measure = 'prevalent' and area = 'all' and characteristic in ('all', 'modality')
              requires: [deaths]
              layout: {across: level, show: [patients, percentage], join: true}
