seeds:
  - name: report_layouts
    description: One row per table that a catalogue slices. Lists of columns have spaces between them.
    config:
      column_types: {table_name: string, keys: string, notes: string, order_by: string, sums_over: string, counts: string, guards: string, parts: string, estimates: string, rests_on: string, shape: string, layout: string, footnote: string}
    data_tests:
      - key: {arguments: {columns: [table_name]}}
    columns:
      - {name: table_name, description: "The table, with its schema."}
      - {name: keys, description: "The columns that identify a row."}
      - {name: notes, description: "Other columns that describe a row. They are never hidden, so must hold no count."}
      - {name: order_by, description: "The columns that order the rows."}
      - {name: sums_over, description: "The columns over which counts add up. The value `all` is a total."}
      - {name: counts, description: "The counts of people or events that are shown."}
      - {name: guards, description: "Counts that are not shown, but on which the estimates rest."}
      - {name: parts, description: "Counts that are part of another in the same row, as in `patients: deaths`. Semicolons part several."}
      - {name: estimates, description: "The columns that are hidden with any count of their row."}
      - {name: rests_on, description: "Estimates that are hidden with only one count, as in `patients: mean_years`."}
      - {name: shape, description: "`curve`, `chain` for attrition, or null."}
      - {name: layout, description: "How its items are shown."}
      - {name: footnote, description: "Shown under each of its items."}

  - name: report_pages
    description: One row per page of the report.
    data_tests:
      - key: {arguments: {columns: [page]}}
    columns:
      - {name: position, description: "{{ doc('position') }}"}
      - {name: page, description: "{{ doc('item_page') }}"}
      - {name: title, description: "Its title."}
      - {name: summary, description: "Its opening words."}
      - {name: is_reference, description: "Whether it only lists its tables, which are in its workbook."}

  - name: report_wording
    description: One row per code or column whose words in the report are not its own name.
    data_tests:
      - key: {arguments: {columns: [code]}}
    columns:
      - {name: code, description: "A value, or the name of a column."}
      - {name: words, description: "What the report shows for it."}

  - name: report_sums
    description: >
      One row per side of a sum that no layout implies, and table in that side. The `parts` add up
      to the `whole` or to less, and what is left over is protected like any count.
    config:
      column_types: {sum_name: string, side: string, table_name: string, count_column: string, slice: string, matched_by: string}
    data_tests:
      - key: {arguments: {columns: [sum_name, side, table_name]}}
    columns:
      - {name: sum_name, description: "What joins the rows of one sum."}
      - {name: side, description: "`whole` or `parts`."}
      - {name: table_name, description: "The table, with its schema."}
      - {name: count_column, description: "The count that is summed."}
      - {name: slice, description: "{{ doc('item_slice') }}"}
      - {name: matched_by, description: "SQL for a label. The sum holds for each of its values."}

  - name: report_findings
    description: One row per headline figure, sentence or trend with which a page of the report opens.
    config:
      column_types: {page: string, position: integer, kind: string, item_page: string, item: string, labels: string, value_column: string, along: string, compare: string, title: string, words: string, unit: string, shown_as: string, multiplier: integer, caution: string}
    data_tests:
      - key: {arguments: {columns: [page, position]}}
    columns:
      - {name: page, description: "The page that it opens. The front page is `index`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: kind, description: "`headline`, `sentence` or `trend`."}
      - {name: item_page, description: "The page of its item, if that is another."}
      - {name: item, description: "The table or figure whose protected numbers it uses, without the name of its page."}
      - {name: labels, description: "Which rows, as in `characteristic=all; follow_up=1 year`."}
      - {name: value_column, description: "The count or estimate."}
      - {name: along, description: "The label along which the rows run, such as `year`. The words are of its last value that is not a part year."}
      - {name: compare, description: "`previous`; `earlier`, for ten years before or else the first; `one`, for a ratio; or `lowest`, which also makes the words speak of the highest."}
      - {name: title, description: "The title of a headline or a trend."}
      - {name: words, description: "The sentence, or the words under a headline. In braces it may have value, interval, when, or any label of the row."}
      - {name: unit, description: "The unit of a trend, if it is not that of its item."}
      - {name: shown_as, description: "How a figure is written, with # for its digits, as in `#%`."}
      - {name: multiplier, description: "100 turns a share into a percentage."}
      - {name: caution, description: "A check whose warning is shown beside it."}
