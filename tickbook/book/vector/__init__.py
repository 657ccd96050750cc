"""Look-ups over columns. Only this package and `frames` import numpy, pandas and pyarrow."""
