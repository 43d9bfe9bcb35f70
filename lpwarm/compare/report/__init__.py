"""What the rows of a comparison add up to: figures, tables, a verdict, charts and the page."""
