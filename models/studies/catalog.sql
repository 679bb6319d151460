-- One row per table or figure of the studies that are on, and whether this registry could build it.

{{ eskd.catalog_items('studies') }}
