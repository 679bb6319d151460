-- One row per table or figure of the annual data report, and whether this registry could build it.

{{ config(alias='catalog') }}

{{ eskd.catalog_items('adr') }}
