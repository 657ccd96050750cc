"""Numbers, ranges, dates and units, as Romanian, Polish and English circulars write them."""
