models:
  - {name: steps, config: {meta: {report: {page: A <b>study</b>, title: Who was studied}}}}
  - {name: table_one, config: {meta: {report: {page: A <b>study</b>, title: At the start}}}}
  - {name: curves, config: {meta: {report: {page: A <b>study</b>, title: Survival}}}}
  - {name: incidences, config: {meta: {report: {page: A <b>study</b>, title: Outcomes}}}}
  - {name: rates, config: {meta: {report: {page: A <b>study</b>, title: Rates}}}}
  - {name: standardised, config: {meta: {report: {page: A <b>study</b>, title: Standardised}}}}
