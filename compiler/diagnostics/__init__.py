"""Problems as data (`diagnostic`), where they lie (`source`), and ways to show them (`render`)."""
