sources:
  - name: meta
    schema: "meta{{ env_var('ESKD_SPARK_DRAFT', '') }}"
    tables:
      - name: refreshes
        description: >
          One row per published refresh or run of plain dbt, with the figures of
          `analysis.overview` as they then stood.
        columns:
          - {name: refresh, description: "Its number, from 1."}
          - {name: started_at, description: "When dbt started, in UTC."}
          - {name: seconds, description: How long dbt took.}
          - {name: status, description: "`built`. A run of plain dbt may be `failed` or `unfinished`."}
          - {name: selection, description: "Any --select and --exclude."}
          - {name: study_end, description: "As in `analysis.overview`."}
          - {name: patients_read, description: "As in `analysis.overview`."}
          - {name: patients, description: "As in `analysis.overview`."}
          - {name: person_years, description: "As in `analysis.overview`."}
          - {name: deaths, description: "As in `analysis.overview`."}
          - {name: expected_deaths, description: "As in `analysis.overview`."}
          - {name: excess_rate, description: "As in `analysis.overview`."}
          - {name: excess_rate_lower, description: "As in `analysis.overview`."}
          - {name: excess_rate_upper, description: "As in `analysis.overview`."}
          - {name: vars, description: "The vars that were given, as JSON."}
          - {name: versions, description: "The version of each package, and of the format."}
          - {name: input_hashes, description: The SHA-256 of each input file.}
          - {name: run_id, description: "dbt's id for the run."}
          - {name: fingerprint, description: "A hash of all that it was built from, by which the next build knows if anything changed."}
      - name: tables
        description: One row per model or seed in the warehouse.
        columns:
          - {name: table_name, description: "The table, with its schema."}
          - {name: refresh, description: The refresh that built it.}
          - {name: seconds, description: How long that took.}
          - {name: is_older, description: Whether a later refresh left it as it was.}
      - name: loaded_files
        description: One row per input file that need not be read again, and one for the whole load.
        columns:
          - {name: file, description: "The file, or null for the whole load."}
          - {name: recipe, description: "A hash of the bytes, settings and code that gave its rows."}
          - {name: blank_rows, description: "Its rows that are empty, or a total or a footnote."}
          - {name: warnings, description: What reading it had to say.}
          - {name: was_reused, description: Whether its rows were copied from the warehouse before.}
          - {name: checksum, description: "For the whole load, a hash of the rows of `raw`."}
      - name: step_notes
        description: One row per note left by a Python model.
        columns:
          - {name: step, description: The model that left the note.}
          - {name: position, description: The note's place among those of its step.}
          - {name: status, description: The status that the note has as a check.}
          - {name: failing_rows, description: Rows that the note is about.}
          - {name: checked_rows, description: Rows that the step looked at.}
          - {name: message, description: The note.}

models:
  - name: manifest
    description: One row per input file. Building it loads the files into the schema `raw`.
    config:
      access: public
      post_hook: "{{ eskd.stop_on_step_error() }}"
      meta:
        is_on_spark: "{{ (target.type == 'eskd_spark') | as_bool }}"
        # As text, because YAML may have made it a date, which dbt cannot put in its events.
        study_end: "{{ (var('study_end', none) or '') | string }}"
    data_tests:
      - key: {arguments: {columns: [file]}}
    columns:
      - {name: file, description: The path within the workspace.}
      - {name: table_name, description: "The input table that the file holds, or mainly fills. Null for a file that the user's own SQL reads."}
      - {name: sha256, description: The hash of the file's bytes.}
      - {name: rows_read, description: Rows below the header that hold anything.}
      - {name: rows_loaded, description: Rows that were read without fault.}
      - {name: rows_rejected, description: Rows set aside in `quality.rejected_rows`.}
      - {name: blank_rows, description: "Rows that are empty, or a total or a footnote. They are not counted as read."}
      - name: unused_rows
        description: >
          Loaded rows of a shipped connector's source that gave no row of their own in `raw`, such
          as a second report of a death.
      - {name: is_synthetic, description: Whether the simulator wrote this file.}

  - name: build_info
    description: One row per version and var of the build that loaded the files.
    config:
      access: public
      post_hook: "{{ eskd.record_vars() }}"
    data_tests:
      - key: {arguments: {columns: [kind, name]}}
    columns:
      - {name: kind, description: "`version`, `var`, `own_file`, or `build` for when it started."}
      - {name: name, description: "A package, a var, or a model or seed of the workspace. `format` is the warehouse's own version."}
      - {name: value, description: "The version, the var as JSON, or the file's hash."}
