"""Results for people: one neutral view of each, rendered to a terminal, a page or a spreadsheet."""

TABLE_SUFFIXES = (".csv", ".xlsx")
PLOT_SUFFIXES = (".png", ".svg", ".pdf")
REPORT_SUFFIXES = (".html", ".htm")
