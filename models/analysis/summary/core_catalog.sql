-- One row per table or figure that describes the whole registry.

{{ eskd.catalog_items('analysis') }}
