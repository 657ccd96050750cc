"""The routes of the review pages. They translate between HTTP and the catalog, and decide nothing themselves."""
