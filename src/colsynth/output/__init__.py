"""Results for people: one neutral view of each, rendered to a terminal, a page or a spreadsheet."""
